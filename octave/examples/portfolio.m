## Portfolios of low risk: capped, with short sales, with trading costs, and by risk parity.

pkg load mirroropt
randn ("state", 1);

## Daily returns of 40 assets that share a market factor.
market = 0.01 * randn (500, 1);
returns = market * linspace (0.4, 1.6, 40) + 0.01 * randn (500, 40);
covariance = cov (returns);
variance = objective_quadratic (covariance);

capped = amd (variance, [], domain_simplex ("upper", 0.1));
long_short = amd (variance, [], domain_simplex ("lower", -0.05, "upper", 0.1));

## A 130/30 fund: the weights sum to 1, and their sizes to at most 1.6.
gross = amd (variance, [], domain_linear (ones (1, 40), 1, 1, domain_ball (1, 1.6)));

## Each trade has a cost, so many holdings stay exactly as they are.
held = ones (40, 1) / 40;
cost = 2e-5;
rebalanced = amd (objective_sum (variance, penalty_l1 (cost, held)), held, domain_simplex ());

## Risk parity: with a logarithmic penalty, every asset adds the same to the variance.
parity = amd (objective_sum (variance, penalty_log (1)), [], domain_box (0, Inf)).x;
parity /= sum (parity);

mirror_summary (capped, "top", 5);
portfolios = {"equal", held; "capped", capped.x; "long-short", long_short.x; "130/30", gross.x
              "rebalanced", rebalanced.x; "risk parity", parity};
printf ("\n%-12s %10s %6s %6s\n", "", "volatility", "gross", "trades");
for portfolio = portfolios'
  [name, weights] = portfolio{:};
  printf ("%-12s %9.1f%% %6.2f %6d\n", name, 100 * sqrt (252 * weights' * covariance * weights),
          norm (weights, 1), nnz (weights != held));
endfor

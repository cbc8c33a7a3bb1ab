## Minimum-variance portfolios: capped, and with limited short sales.

pkg load mirroropt
randn ("state", 1);

## Daily returns of 40 assets that share a market factor.
market = 0.01 * randn (500, 1);
returns = market * linspace (0.4, 1.6, 40) + 0.01 * randn (500, 40);
covariance = cov (returns);
variance = objective_quadratic (covariance);

capped = amd (variance, [], domain_simplex ("upper", 0.1));
long_short = amd (variance, [], domain_simplex ("lower", -0.05, "upper", 0.1));

mirror_summary (capped);
volatility = @(weights) 100 * sqrt (252 * weights' * covariance * weights);
printf ("Annual volatility: equal weights %.1f%%, capped %.1f%%, long-short %.1f%%\n",
        volatility (ones (40, 1) / 40), volatility (capped.x), volatility (long_short.x));

## The efficient frontier of 20 assets, with and without limits on four sectors.

pkg load mirroropt
randn ("state", 1);

betas = linspace (0.5, 1.5, 20)';
covariance = 0.15 ^ 2 * (betas * betas') + diag ((0.2 + 0.03 * randn (20, 1)) .^ 2);
returns = 0.02 + 0.06 * betas + 0.01 * randn (20, 1);
sectors = (1:4)' == repelem (1:4, 5);
risk = objective_quadratic (covariance);

## Domains nest.  No asset has more than 15%, and in the second each sector has 15% to 35%.
capped = domain_simplex ("upper", 0.15);
mandates = {capped, domain_linear(sectors, 0.15, 0.35, capped)};

for m = 1:2
  fit = amd (risk, [], mandates{m});
  highest = -amd (penalty_linear (-returns), [], mandates{m}).value;
  targets(:,m) = linspace (returns' * fit.x, highest, 25);
  for k = 1:25
    fit = fits(k,m) = amd (risk, fit, domain_linear (returns, targets(k,m), Inf, mandates{m}));
  endfor
endfor

## Near the least risk, the multipliers show what each limit costs.
limits = domain_linear ([returns'; sectors], [targets(4,2), repmat(0.15, 1, 4)],
                        [Inf, repmat(0.35, 1, 4)], capped);
cautious = amd (risk, [], limits);
mirror_summary (cautious, "rows", {"return", "utilities", "health", "industry", "software"}, "top",
                5);

volatility = sqrt (2 * reshape ([fits.value], 25, 2));
curves = plot (100 * volatility, 100 * targets, "linewidth", 2);
xlabel ("volatility (%)");
ylabel ("expected return (%)");
legend ("caps alone", "sector limits too", "location", "southeast");

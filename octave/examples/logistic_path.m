## A path of bridge-constrained logistic regressions, each started from the one before.

pkg load mirroropt
randn ("state", 1);

## Only the first four of 20 features matter.
X = randn (600, 20);
y = X(:,1:4) * [2; -1.5; 1; 0.5] + 1.6 * randn (600, 1) > 0;
train = 1:150;
held_out = 151:600;
objective = objective_logistic (X(train,:), y(train));

radii = linspace (0.2, 8, 50);
coefficients = zeros (20, numel (radii));
fit = [];
iterations = 0;
for k = 1:numel (radii)
  fit = amd (objective, fit, domain_ball (1.5, radii(k)));
  coefficients(:,k) = fit.x;
  iterations += fit.iterations;
endfor

margins = (2 * y(held_out) - 1) .* (X(held_out,:) * coefficients);
[loss, best] = min (mean (log1p (exp (-margins))));
printf ("%d radii in %d iterations; the best is %.2f, with held-out loss %.3f\n",
        numel (radii), iterations, radii(best), loss);
printf ("Its first six coefficients:%s\n", sprintf (" %.2f", coefficients(1:6,best)));

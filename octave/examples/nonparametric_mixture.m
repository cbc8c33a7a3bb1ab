## The nonparametric maximum-likelihood estimate of a mixing distribution, and the empirical Bayes
## estimates that follow from it.

pkg load mirroropt
randn ("state", 1);

## Of 2000 effects, four in five are 0 and the rest are 4.  Each is seen with unit noise.
effects = [zeros(1600, 1); repmat(4, 400, 1)];
observed = effects + randn (size (effects));
support = linspace (min (observed), max (observed), 100);
likelihood = exp (-(observed - support) .^ 2 / 2) / sqrt (2 * pi);

fit = amd (objective_mixture (likelihood), [], domain_simplex ());

mirror_summary (fit, cellstr (num2str (support', "effect %5.2f")));
posterior_mean = (likelihood * (fit.x .* support')) ./ (likelihood * fit.x);
printf ("Mean squared error: observed %.2f, posterior mean %.2f\n",
        meansq (observed - effects), meansq (posterior_mean - effects));

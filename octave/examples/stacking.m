## Stacking of predictive densities: the mix of models that best predicts held-out data.

pkg load mirroropt
randn ("state", 1);

## No model is right: the data come from N(3.4, 1), and the models are N(1, 1), ..., N(8, 1).
held_out = 3.4 + randn (500, 1);
means = 1:8;
log_density = -(held_out - means) .^ 2 / 2 - log (2 * pi) / 2;

fit = amd (objective_mixture (log_density, "log", true), [], domain_simplex ());

mirror_summary (fit, cellstr (num2str (means', "N(%d, 1)")));
printf ("Mean log score: stacked %.3f, best single model %.3f\n",
        -fit.value, max (mean (log_density)));

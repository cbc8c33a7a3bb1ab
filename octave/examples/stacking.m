## Weights for models: stacked to predict held-out data best, under a prior, and by Gibbs' rule.

pkg load mirroropt
randn ("state", 1);

## No model is right: the data come from N(3.4, 1), and the models are N(1, 1), ..., N(8, 1).
held_out = 3.4 + randn (500, 1);
means = 1:8;
log_density = -(held_out - means) .^ 2 / 2 - log (2 * pi) / 2;

score = objective_mixture (log_density, "log", true);
fit = amd (score, [], domain_simplex ());

mirror_summary (fit, cellstr (num2str (means', "N(%d, 1)")));
printf ("Mean log score: stacked %.3f, best single model %.3f\n",
        -fit.value, max (mean (log_density)));

## A Dirichlet prior keeps every model in the mix.  Like the score, it is divided by the count.
concentration = 2;
prior = penalty_log ((concentration - 1) / numel (held_out));
with_prior = amd (objective_sum (score, prior), [], domain_simplex ());
printf ("Under the prior:%s\n", sprintf (" %.3f", with_prior.x));

## Gibbs weights trade the models' own losses against entropy, at a temperature.
losses = -mean (log_density);
temperature = 0.5;
gibbs = amd (objective_sum (penalty_linear (losses), penalty_entropy (temperature)), [],
             domain_simplex ());
printf ("Gibbs weights:  %s\n", sprintf (" %.3f", gibbs.x));

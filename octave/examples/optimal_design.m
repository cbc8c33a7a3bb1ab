## D-optimal design: where on [-1, 1] to measure, to fit a cubic most precisely.

pkg load mirroropt

## Theory puts a quarter of the runs at each of -1, -1/sqrt(5), 1/sqrt(5) and 1.
candidates = sort ([linspace(-1, 1, 41), [-1 1] / sqrt(5)])';
X = candidates .^ (0:3);

fit = amd (objective_design (X), [], domain_simplex ());

mirror_summary (fit, cellstr (num2str (candidates, "t = %7.4f")));
even_spread = X' * X / rows (X);
efficiency = (det (even_spread) / exp (-fit.value)) ^ (1 / columns (X));
printf ("An even spread is %.0f%% as efficient\n", 100 * efficiency);

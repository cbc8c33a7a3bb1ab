## The worked examples, each against an independent solver or a closed form.

## Runs a script, which must not warn, and returns its variables.
%!function workspace__ = example (name__)
%!  output = evalc ('source (octave_folder ("examples", [name__ ".m"]))');
%!  assert (shown_warning (output), "");
%!  for variable__ = who ()'
%!    workspace__.(variable__{1}) = eval (variable__{1});
%!  endfor
%!endfunction

%!test
%! e = example ("demo_weights");
%! assert (e.fit.x, simplex_nnls (e.donors, e.treated), 1e-6);
%! assert (! isempty (regexp (e.output, "weight.*converged, gap.*time")));

%!test
%! e = example ("synthetic_control");
%! for region = 1:e.regions
%!   donors = e.outcomes(e.before,setdiff (2:e.regions, region));
%!   assert (e.fits(region).x, simplex_nnls (donors, e.outcomes(e.before,region)), 1e-6);
%! endfor
%! assert (e.effects(1), -15, 1.5);
%! assert (e.p_value, 1 / e.regions);
%! A = center (e.controls(e.before,:));
%! units = simplex_qp (A' * A + e.unit_ridge * eye (24), -A' * e.outcomes(e.before,1));
%! years = simplex_nnls (center (e.controls(e.before,:)'), center (mean (e.controls(e.after,:))'));
%! assert ({e.units.x, e.years.x}, {units, years}, 1e-6);
%! contrast = [-years; ones(10, 1) / 10]' * e.outcomes * [1; -units];
%! assert (e.double_difference, contrast, 1e-4);

%!test
%! e = example ("portfolio");
%! assert (e.capped.x, simplex_qp (e.covariance, zeros (40, 1), 0, 0.1), 1e-6);
%! assert (e.long_short.x, simplex_qp (e.covariance, zeros (40, 1), -0.05, 0.1), 1e-6);
%! S = e.covariance;
%! assert (e.parity .* (S * e.parity) / (e.parity' * S * e.parity), ones (40, 1) / 40, 1e-7);
%! ## For qp, each absolute value is the sum of a long and a short part.
%! parts = [eye(40), -eye(40)];
%! definite = parts' * S * parts + 1e-12 * eye (80);
%! z = rows_qp (definite, 0, [sum(parts); ones(1, 80)], [1 0], [1 1.6], 0);
%! assert (e.gross.x, parts * z, 1e-6);
%! z = rows_qp (definite, parts' * S * e.held + e.cost, sum (parts), 0, 0, 0, [Inf(40, 1); e.held]);
%! assert (e.rebalanced.x, e.held + parts * z, 1e-6);
%! assert (e.rebalanced.x == e.held, abs (parts * z) < 1e-9);
%! assert (any (e.rebalanced.x == e.held));

%!test
%! closer = hidden_figure ();
%! e = example ("efficient_frontier");
%! A = [ones(1, 20); e.returns'; e.sectors];
%! for k = [1 7 13 24]
%!   for limits = [1 2; 0 0.15; 1 0.35]
%!     [m, low, high] = num2cell (limits){:};
%!     x = rows_qp (e.covariance, 0, A, [1, e.targets(k,m), repmat(low, 1, 4)],
%!                  [1, Inf, repmat(high, 1, 4)], 0, 0.15);
%!     assert (e.fits(k,m).x, x, 1e-6);
%!     assert (get (e.curves(m), "xdata")(k), 100 * sqrt (x' * e.covariance * x), 1e-5);
%!   endfor
%! endfor
%! assert (e.cautious.x, e.fits(4,2).x, 1e-6);
%! assert (! isempty (regexp (e.output, 'row return +-\S+ +lower.*row utilities +\S+ +upper')));

%!test # raking's weights are log-linear; in bands, the dual has a part for each side
%! e = example ("balancing_weights");
%! Z = (e.controls - e.targets') ./ std (e.controls);
%! tilted = @(lambda) exp (Z * lambda) / sum (exp (Z * lambda));
%! lambda = zeros (3, 1);
%! for k = 1:20
%!   w = tilted (lambda);
%!   lambda -= (Z' * (w .* Z) - (Z' * w) * (w' * Z)) \ (Z' * w);
%! endfor
%! assert (e.exact.x, tilted (lambda), -1e-6);
%! assert (e.exact.multipliers.linear, -lambda ./ std (e.controls)', -1e-6);
%! parts = [eye(3), -eye(3)];
%! dual = {@(u) log(sum (exp (Z * parts * u))) + 0.1 * sum(u), ...
%!         @(u) parts' * Z' * tilted(parts * u) + 0.1};
%! u = sqp (zeros (6, 1), dual, [], [], zeros (6, 1), 1e6 * ones (6, 1), 200, 1e-12);
%! assert (e.banded.x, tilted (parts * u), -1e-4);

%!test # by the simplex method, and by Sinkhorn's scaling
%! e = example ("transport_plan");
%! [plan, cost] = glpk (e.cost(:), e.sums, [e.supply; e.demand]);
%! assert (e.cheapest.value, cost, -1e-8);
%! assert (e.cheapest.x(:), plan, 1e-7);
%! plan = exp (-e.cost / e.blur);
%! for k = 1:1000
%!   plan .*= e.supply ./ sum (plan, 2);
%!   plan .*= e.demand' ./ sum (plan);
%! endfor
%! assert (e.smoothed.x, plan, 1e-7);

%!test
%! e = example ("stacking");
%! [x, value] = mixture_sqp (exp (e.log_density));
%! assert (e.fit.value, value, 1e-8);
%! assert (e.fit.x, x, 1e-4);
%! L = exp (e.log_density);
%! x = ones (8, 1) / 8;
%! for k = 1:2000 # EM, with one more observation of each model
%!   x = (x .* (L' * (1 ./ (L * x))) + 1) / (500 + 8);
%! endfor
%! assert (e.with_prior.x, x, 1e-6);
%! assert (e.gibbs.x', exp (-2 * e.losses) / sum (exp (-2 * e.losses)), 1e-8);

%!test # Lindsay's condition holds only at the optimum; EM gets near it from above
%! e = example ("nonparametric_mixture");
%! L = e.likelihood;
%! assert (max (mean (L ./ (L * e.fit.x))), 1, 1e-7);
%! x = ones (100, 1) / 100;
%! for k = 1:1000
%!   x .*= L' * (1 ./ (L * x)) / rows (L);
%! endfor
%! assert (-mean (log (L * x)) - e.fit.value, 1e-4, 1e-4);

%!test
%! e = example ("spectral_unmixing");
%! assert (all (strcmp (e.fit.status, "converged")));
%! for k = 1:50:2500
%!   assert (e.fit.x(:,k), simplex_nnls (e.spectra, e.pixels(:,k)), 1e-6);
%! endfor
%! for k = 1:50:500
%!   x = pqpnonneg (e.library' * e.library, 0.1 - e.library' * e.pixels(:,k));
%!   assert (e.picked.x(:,k), x, 1e-5);
%! endfor
%! assert (nnz (e.picked.x) < nnz (e.plain.x));

%!test # and the warm starts save iterations
%! e = example ("logistic_path");
%! for k = [5 20 50]
%!   x = logistic_sqp (e.X(e.train,:), 2 * e.y(e.train) - 1, 1.5, e.radii(k));
%!   assert (e.coefficients(:,k), x, 1e-3);
%! endfor
%! cold = arrayfun (@(radius) amd (e.objective, [], domain_ball (1.5, radius)).iterations, e.radii);
%! assert (e.iterations < 0.8 * sum (cold), "%d warm against %d cold", e.iterations, sum (cold));

%!test # the zeros of (1 - t^2) P3'(t), for the Legendre polynomial P3
%! e = example ("optimal_design");
%! t = e.candidates;
%! assert (e.fit.x, (abs ((1 - t .^ 2) .* (5 * t .^ 2 - 1)) < 1e-12) / 4, 1e-5);

%!test # the nearest density matrix has the eigenvalues projected onto the simplex
%! e = example ("matrix_entropy");
%! [V, lambda] = eig (e.measured, "vector");
%! assert (e.fit.x, V * diag (simplex_qp (full (eye (4)), -lambda)) * V', 1e-4);

%!test # the errors in the table of costs are those of feasible points
%! e = example ("pnorm_cost");
%! for fit = e.fits(:,1)'
%!   assert (fit.value, mean (log1p (exp (-e.problem.y .* (e.problem.X * fit.x)))), 1e-12);
%!   assert (norm (fit.x, 1.5) <= 1 + 1e-12 && fit.value > e.optimum && fit.iterations == e.steps);
%! endfor

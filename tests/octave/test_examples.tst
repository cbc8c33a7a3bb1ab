## The worked examples, each against an independent solver or a closed form.

## Runs a script, which must not warn, and returns its variables.
%!function workspace__ = example (name__)
%!  lastwarn ("");
%!  output = evalc ('source (octave_folder ("examples", [name__ ".m"]))');
%!  assert (lastwarn (), "");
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

%!test
%! e = example ("portfolio");
%! assert (e.capped.x, simplex_qp (e.covariance, zeros (40, 1), 0, 0.1), 1e-6);
%! assert (e.long_short.x, simplex_qp (e.covariance, zeros (40, 1), -0.05, 0.1), 1e-6);

%!test
%! e = example ("stacking");
%! [x, value] = mixture_sqp (exp (e.log_density));
%! assert (e.fit.value, value, 1e-8);
%! assert (e.fit.x, x, 1e-4);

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

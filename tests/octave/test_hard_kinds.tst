## The hard cases widened to their kinds, against Octave's own solvers and planted optima.

%!function matches_nnls (A, b)
%!  [~, optimum] = simplex_nnls (A, b);
%!  slack = 1e-13 * sumsq (b);
%!  for matrix = {A, sparse(A)}
%!    fit = solved (@amd, objective_least_squares (matrix{1}, b), [], domain_simplex ());
%!    assert (min (fit.x) >= 0 && abs (sum (fit.x) - 1) < 1e-13);
%!    assert (fit.value, sumsq (A * fit.x - b) / 2, 1e-10 * fit.value + slack);
%!    assert (fit.value, optimum, 1e-7 * optimum + slack);
%!    assert (fit.value - optimum <= fit.gap + slack);
%!  endfor
%!endfunction

%!shared simplex, A, b
%! simplex = domain_simplex ();
%! seed (1);
%! A = randn (30, 12);
%! b = randn (30, 1);

%!test matches_nnls ([A, A, A(:,1:3)], b);
%!test matches_nnls ([A, A * rand(12, 8) / 6], b);
%!test matches_nnls ([A, A + 1e-9 * randn(size (A))], b);
%!test matches_nnls ([zeros(30, 2), A, zeros(30, 1)], b);
%!test matches_nnls (100 + A, 100 + b);
%!test matches_nnls (rand (5, 2000), 2 * rand (5, 1));
%!test matches_nnls (cumsum (randn (40, 3)) * randn (3, 199) + randn (40, 199) / 100, randn (40, 1));
%!test matches_nnls (A .* logspace (-4, 4, 12), b);
%!test matches_nnls (A(1,:), 10);

%!test # an optimum of exactly 0
%! for X = {A, A', rand(8, 300)}
%!   x = max (randn (columns (X{1}), 1), 0);
%!   target = X{1} * x / sum (x);
%!   fit = solved (@amd, objective_least_squares (X{1}, target), [], simplex);
%!   assert (X{1} * fit.x, target, 1e-7);
%! endfor

%!test # nothing to minimise
%! fit = solved (@amd, objective_least_squares (zeros (3, 4), zeros (3, 1)), [], simplex);
%! assert ([fit.value, fit.gap, sum(fit.x)], [0 0 1], 1e-14);

%!test # singular covariances, rounded as in a published table
%! seed (2);
%! returns = randn (15, 1) * (1 + rand (1, 40)) + randn (15, 40) / 4;
%! [~, optimum] = simplex_nnls (center (returns) / sqrt (14), zeros (15, 1));
%! for digits = [4 6 10]
%!   Q = round (cov (returns) * 10 ^ digits) / 10 ^ digits;
%!   fit = warned (@() amd (objective_quadratic (Q), [], simplex));
%!   assert (fit.converged, fit.message);
%!   assert (fit.value, optimum, 10 ^ -digits + 1e-8 * optimum);
%! endfor

%!test # the scale of the data does not matter
%! x = simplex_nnls (A, b);
%! for scale = 10 .^ [-100, -30, 30, 100]
%!   for solver = {@amd, @amdr, @md}
%!     solve = @(objective, x0) solved (solver{1}, objective, x0, simplex).x;
%!     assert (solve (objective_least_squares (scale * A, scale * b), []), x, 1e-6);
%!     assert (solve (objective_quadratic (scale * (A' * A), -scale * (A' * b)), []), x, 1e-6);
%!     fun = @(x) deal (scale * sumsq (A * x - b) / 2, scale * (A' * (A * x - b)));
%!     assert (solve (fun, ones (12, 1) / 12), x, 1e-6);
%!   endfor
%! endfor

%!test # nor does the scale of the domain
%! x = simplex_nnls (A, b);
%! for scale = 10 .^ [-100, -10, 10, 100]
%!   objective = objective_least_squares (A, scale * b);
%!   assert (solved (@amd, objective, [], domain_simplex ("total", scale)).x / scale, x, 1e-6);
%!   assert (solved (@amd, objective, [], domain_box (0, Inf)).x / scale, lsqnonneg (A, b), 1e-6);
%!   objective = objective_least_squares (eye (2), scale * [3 4]);
%!   assert (solved (@amd, objective, [], domain_ball (2, scale)).x / scale, [0.6; 0.8], 1e-6);
%! endfor

%!test # nor do mixed scales
%! units = logspace (-50, 50, 12);
%! fit = solved (@amd, objective_least_squares (A .* units, b), [], domain_box (0, Inf));
%! assert (fit.x .* units', lsqnonneg (A, b), 1e-6);
%! L = rand (50, 4) .^ 4;
%! fit = solved (@amd, objective_mixture (L .* logspace (-100, 100, 50)'), [], simplex);
%! assert (fit.x, mixture_sqp (L), 1e-5);

%!test # a start where the value is infinite
%! infinite = {objective_mixture(eye (3), "weights", [1 1 2]), [1; 1; 2] / 4
%!             objective_poisson(eye (3), [1 1 2]),            [1; 1; 2] / 4
%!             objective_design(eye (3)),                      [1; 1; 1] / 3};
%! for problem = infinite'
%!   for solver = {@amd, @amdr, @md}
%!     fit = warned (@() solver{1} (problem{1}, [1; 0; 0], simplex));
%!     assert (fit.converged, fit.message);
%!     assert (fit.x, problem{2}, 1e-6);
%!   endfor
%! endfor

%!test # functions that are infinite, or infinitely steep, on the boundary
%! w = [1; 10; 1000];
%! c = [0; 3; 9];
%! for solver = {@amd, @amdr, @md}
%!   for map = {"auto", "entropy", "projection"}
%!     solve = @(fun) solved (solver{1}, fun, ones (3, 1) / 3, simplex, "map", map{1}).x;
%!     assert (solve (@(x) deal (-w' * log (x), -w ./ x)), w / sum (w), 1e-6);
%!     assert (solve (@(x) deal (x' * (log (x) + c / 2), log (x) + 1 + c / 2)),
%!             exp (-c / 2) / sum (exp (-c / 2)), 1e-6);
%!   endfor
%! endfor

%!test # one dimension
%! objective = objective_least_squares (2, 6);
%! domains = {simplex, 1; domain_box(-1, 2), 2; domain_ball(1.5, 0.5), 0.5; domain_euclidean(), 3};
%! for domain = domains'
%!   for solver = {@amd, @amdr, @md}
%!     assert (solved (solver{1}, objective, [], domain{1}).x, domain{2}, 1e-7);
%!   endfor
%! endfor

%!test # every p: a linear function's minimum on a ball is minus the dual norm
%! c = [3; -1; 2.9; 0; 0.5];
%! for p = [1, 1 + 1e-9, 1.001, 1.1, 2, 3, 50, 1e4, 1e12, Inf]
%!   fit = solved (@amd, objective_quadratic (zeros (5), c), [], domain_ball (p, 2));
%!   assert (fit.value, -2 * 3 * norm (c / 3, 1 / (1 - 1 / p)), -1e-7);
%!   assert (norm (fit.x / 2, p) <= 1 + 1e-13);
%! endfor

%!test # and a curved function's gap, recomputed here, certifies it
%! for p = [1, 1.0001, 1.01, 1.5, 4, 100, 1e6, Inf]
%!   fit = solved (@amd, objective_least_squares (A, b), [], domain_ball (p, 0.2));
%!   g = A' * (A * fit.x - b);
%!   assert (g' * fit.x + 0.2 * norm (g, 1 / (1 - 1 / p)) <= 1e-7 * fit.value);
%!   assert (norm (fit.x / 0.2, p) <= 1 + 1e-13);
%! endfor

%!test # separable labels: the minimum is on the sphere, or nowhere
%! separable = objective_logistic ([1 0; -1 0; 2 1; -2 1], [1 -1 1 -1]);
%! for radius = [1 10 30]
%!   fit = solved (@amd, separable, [], domain_ball (1.5, radius));
%!   assert (fit.value, mean (log1p (exp (-radius * [1 2]))), 1e-8 * fit.value + 1e-14);
%! endfor
%! fit = warned (@() amd (separable, [], domain_euclidean (), "maxit", 2000));
%! assert (all (isfinite (fit.x)) && fit.value < 1e-6);

%!test # a tolerance below rounding ends promptly, with the best point
%! [x, optimum] = simplex_nnls (A, b);
%! fun = @(x) deal (sumsq (A * x - b) / 2, A' * (A * x - b));
%! for objective = {objective_least_squares(A, b), fun}
%!   for solver = {@amd, @amdr, @md}
%!     fit = warned (@() solver{1} (objective{1}, ones (12, 1) / 12, simplex, "tol", 1e-30));
%!     assert (strcmp (fit.status, "stalled") || fit.gap == 0, fit.message);
%!     assert (fit.iterations < 5000);
%!     assert (fit.value, optimum, -1e-13);
%!   endfor
%! endfor

%!test # bounds that leave one point, or none
%! objective = objective_least_squares (A(:,1:4), b);
%! assert (solved (@amd, objective, [], domain_simplex ("upper", 0.25)).x, ones (4, 1) / 4, 1e-14);
%! assert (solved (@amd, objective, [], domain_simplex ("lower", 0.1:0.1:0.4)).x, (1:4)' / 10, 1e-14);
%! assert (solved (@amd, objective, [], domain_box (1:4, 1:4)).x, (1:4)');
%! refused (@() amd (objective, [], domain_simplex ("upper", 0.2)), "upper");
%! refused (@() amd (objective, [], domain_simplex ("lower", 0.3)), "lower");
%! refused (@() domain_box ([0 2], [1 1]), "lower", "upper", "2");

%!test # the order of the columns does not matter
%! order = randperm (12);
%! x = solved (@amd, objective_least_squares (A, b), [], simplex).x;
%! assert (solved (@amd, objective_least_squares (A(:,order), b), [], simplex).x, x(order), 1e-8);

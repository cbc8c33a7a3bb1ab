## Small inputs of the kinds that break other solvers.

%!shared simplex, b, fit_b
%! simplex = domain_simplex ();
%! b = [0.2; 0.3; 0.5];
%! fit_b = objective_least_squares (eye (3), b);

%!test # duplicate columns, and an optimum of 0 that is not unique
%! fit = solved (@amd, objective_least_squares ([1 1 0 0; 0 0 1 1], [0.25 0.75]), [], simplex);
%! assert (fit.value, 0, 1e-15);
%! assert (fit.x(1) + fit.x(2), 0.25, 1e-8);

%!test # a start at a vertex is no trap, at any scale
%! for scale = [1, 1e-8, 1e8]
%!   objective = objective_least_squares (scale * eye (3), scale * b);
%!   for solver = {@amd, @amdr, @md}
%!     for map = {"auto", "entropy", "projection"}
%!       assert (solved (solver{1}, objective, [0; 0; 1], simplex, "map", map{1}).x, b, 1e-7);
%!     endfor
%!   endfor
%! endfor

%!test # an answer at a vertex has exact zeros
%! for objective = {objective_least_squares(eye (3), [5 -1 -1]), objective_quadratic(zeros (3), 1:3)}
%!   x = solved (@amd, objective{1}, [], simplex).x;
%!   assert (x(1), 1, 1e-14);
%!   assert (x(2:3), [0; 0]);
%! endfor

%!test # columns in different units
%! objective = objective_least_squares (diag ([1 1e6]), [0.5 2e5]);
%! assert (solved (@amd, objective, [], domain_box (0, 1)).x, [0.5; 0.2], 1e-7);

%!test # a large constant in the value
%! objective = objective_quadratic (eye (3), [0 0.1 0.2] + 1e6);
%! assert (solved (@amd, objective, [], simplex).x, [13; 10; 7] / 30, 1e-7);

%!assert (solved (@amd, objective_quadratic (zeros (3), [3 1 2]), [], simplex).x, [0; 1; 0], 1e-14)
%!assert (solved (@amd, objective_quadratic (diag ([1 -1e-12])), [], simplex).x, [0; 1], 1e-9)

%!test # asymmetry is refused, unless it is rounding
%! refused (@() objective_quadratic ([1 2; 0 1]), "Q", "symmetric");
%! refused (@() objective_quadratic (sparse ([1 2; 0 1])), "Q", "symmetric");
%! assert (solved (@amd, objective_quadratic ([2 1+eps; 1 2]), [], simplex).x, [0.5; 0.5], 1e-8);

%!test # a quadratic that is not convex
%! for Q = {diag([1 -1]), [1 3; 3 1]}
%!   try
%!     [~, text] = warned (@() amd (objective_quadratic (Q{1}), [], simplex));
%!   catch failure
%!     text = failure.message;
%!   end_try_catch
%!   assert (! isempty (strfind (text, "convex")), "no word of convexity for %s", mat2str (Q{1}));
%! endfor

%!assert (solved (@amd, objective_mixture ([1 0 0; 0 1 0; 0 1 0]), [], simplex).x, [1; 2; 0] / 3, 1e-8)
%!assert (solved (@amd, objective_mixture ([0.2; 0.7]), [], simplex).x, 1, 1e-14)
%!test refused (@() objective_mixture ([1 2; 0 0; 3 1]), "row 2");
%!test refused (@() objective_mixture (sparse ([1 2; 3 1; 0 0])), "row 3");
%!test refused (@() objective_mixture ([1 2; -Inf -Inf], "log", true), "row 2");

%!test # likelihoods that would underflow
%! L = [-800 -805; -901 -900; -901 -900];
%! fit = solved (@amd, objective_mixture (L, "log", true), [], simplex);
%! assert (fit.x(1), 0.522803132352, 1e-7);
%! assert (fit.value, 867.148263782902, 1e-9);

%!test # entries that are not finite are named with their position
%! for bad = [NA, NaN, Inf, -Inf]
%!   A = ones (5, 4);
%!   A(5,3) = bad;
%!   refused (@() objective_least_squares (A, ones (5, 1)), '\<A\>', '5\D+3');
%!   refused (@() objective_least_squares (sparse (A), ones (5, 1)), '\<A\>', '5\D+3');
%!   refused (@() objective_least_squares (ones (5, 3), [1 1 1 bad 1]), '\<b\>', '4');
%!   refused (@() amd (fit_b, [0.5 bad 0.5], simplex), "x0", "2");
%! endfor

%!test # NA is told from NaN
%! refused (@() objective_least_squares ([1 NA], 1), '\<NA\>');
%! refused (@() objective_least_squares (single ([1 NA]), 1), '\<NA\>');
%! refused (@() objective_least_squares ([1 NaN], 1), '\<NaN\>');

%!test # a start off the domain is moved onto it, quietly if it was only typed short
%! assert (solved (@amd, fit_b, [0.333; 0.333; 0.333], simplex).x, b, 1e-8);
%! [fit, text, id] = warned (@() amd (fit_b, [2; 3; 5], simplex));
%! assert (fit.x, b, 1e-8);
%! assert (id, "mirroropt:x0");

%!test # at a fixed step the entropy map cannot move a zero weight
%! try
%!   [~, text] = warned (@() amd (fit_b, [0.5 0.5 0], simplex, "step", 1, "maxit", 9, "tol", 0));
%! catch failure
%!   text = failure.message;
%! end_try_catch
%! assert (! isempty (regexp (text, "never.*projection", "once")), "the message is: %s", text);

%!test # a gradient with the wrong sign
%! for solver = {@amd, @amdr, @md}
%!   for domain = {simplex, domain_box(0, 1), domain_ball(2, 1), domain_euclidean()}
%!     wrong = @(x) deal (sumsq (x - b) / 2, b - x);
%!     fit = warned (@() solver{1} (wrong, [0.6; 0.3; 0.1], domain{1}));
%!     assert (! fit.converged);
%!     assert (! isempty (strfind (fit.message, "check_gradient")), fit.message);
%!   endfor
%! endfor

%!test # no minimum
%! for objective = {@(x) deal(x(1), [1; 0]), @(x) x(1), objective_quadratic(zeros (2), [1 0])}
%!   for solver = {@amd, @amdr, @md}
%!     [fit, ~, id] = warned (@() solver{1} (objective{1}, [0; 0]));
%!     assert (any (strcmp (fit.status, {"diverged", "maxit"})), fit.message);
%!     assert (id, ["mirroropt:" fit.status]);
%!     assert (all (isfinite (fit.x)));
%!   endfor
%! endfor

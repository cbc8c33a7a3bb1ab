## Input as people have it gives the answer of clean doubles, or an error that names the cause.

%!function x = weights (A, b, varargin)
%!  x = solved (@amd, objective_least_squares (A, b), [], domain_simplex (), varargin{:}).x;
%!endfunction

%!function count = iterations (varargin)
%!  toy = example_problem ("toy");
%!  count = amd (toy.objective, toy.x0, toy.domain, "step", 1, varargin{:}).iterations;
%!endfunction

%!shared A, b, x, simplex, objective
%! A = [4 0 1; 0 5 2; 3 1 6; 1 1 0];
%! b = [2; 2; 3; 1];
%! x = simplex_nnls (A, b);
%! simplex = domain_simplex ();
%! objective = objective_least_squares (A, b);

%!test # every real class, for every argument
%! for as = {@single, @int8, @uint8, @int16, @uint16, @int32, @uint32, @int64, @uint64, @sparse}
%!   to = as{1};
%!   fit = solved (@amd, objective_least_squares (to (A), to (b)), to ([0; 1; 0]),
%!                 domain_simplex (to (1), to (0), to ([1 1 1])), "maxit", to (100));
%!   assert (fit.x, x, 1e-8);
%! endfor

%!test # logical, full and sparse
%! expected = simplex_nnls (double (A > 1), double (b > 1));
%! assert (weights (A > 1, b > 1), expected, 1e-8);
%! assert (weights (sparse (A > 1), sparse (b > 1)), expected, 1e-8);

%!test # rows for columns, and ranges
%! assert (weights (A, b'), x, 1e-8);
%! assert (weights (A, 1:4), weights (A, [1; 2; 3; 4]), 1e-11);
%! assert (weights (1:3, 5), [0; 0; 1], 1e-14);
%! assert (domain_project (domain_box (1:3, 2:4), 5:-2:1), [2 3 3]);

%!test # diagonal and permutation matrices
%! target = [0.2; 0.3; 0.5];
%! assert (weights (eye (3), target), target, 1e-8);
%! assert (weights (single (2 * eye (3)), 2 * target), target, 1e-8);
%! assert (weights (eye (3)([2 3 1],:), target), target([3 1 2]), 1e-8);

%!test # large ones are not expanded, which would take 320 GB
%! d = 2e5;
%! target = (1:d)' / d;
%! solve = @(A) solved (@amd, objective_least_squares (A, target), [], domain_box (0, 0.5)).x;
%! assert (solve (eye (d)), min (target, 0.5), 1e-7);
%! assert (solve (eye (d)(d:-1:1,:)), flipud (min (target, 0.5)), 1e-7);

%!test # sparse data in every objective, with room to spare or no entries
%! roomy = spalloc (4, 3, 100);
%! roomy(:,:) = A;
%! assert (weights (roomy, b), x, 1e-8);
%! assert (solved (@amd, objective_quadratic (sparse (2, 2), [2 1]), [], simplex).x, [0; 1], 1e-14);
%! builders = {@(M) objective_quadratic(M' * M, -1), @(M) objective_logistic(M - 2, b > 2), ...
%!             @objective_mixture, @(M) objective_poisson(M, b), @objective_design};
%! for build = builders
%!   solve = @(M) solved (@amd, build{1} (M), [], simplex).x;
%!   assert (solve (sparse (A)), solve (A), 1e-6);
%! endfor
%! assert (weights (A, sparse ([b, b])), [x, x], 1e-8);

%!test # labels in each coding
%! solve = @(y) solved (@amd, objective_logistic (A - 2, y), [], domain_ball (2, 1)).x;
%! expected = logistic_sqp (A - 2, [1; -1; 1; -1], 2, 1);
%! for y = {[1 -1 1 -1], [1 0 1 0], [true false true false], int8([1; 0; 1; 0])}
%!   assert (solve (y{1}), expected, 1e-5);
%! endfor

%!test # what is not real numbers
%! for bad = {A + i, complex(A), sparse(A * i), single(A * i)}
%!   refused (@() objective_least_squares (bad{1}, b), '\<A\>', "complex");
%! endfor
%! refused (@() amd (objective, [1 i 0]), "x0", "complex");
%! refused (@() amd (objective, "tol", i), "tol", "complex");
%! refused (@() domain_box (0, i), "upper", "complex");
%! others = {"text", ["ab"; "cd"], {1, 2}, {"a", "b"}, struct("a", 1), struct("a", {1, 2}), ...
%!           @sin, containers.Map(), [], {}, zeros(0, 3), zeros(4, 0)};
%! for bad = others
%!   refused (@() objective_least_squares (bad{1}, b), '\<A\>');
%!   refused (@() objective_least_squares (A, bad{1}), '\<b\>');
%! endfor

%!test # sizes and values that do not fit
%! refused (@() objective_least_squares (A, [1 2 3]), '\<b\>', "3", "4");
%! refused (@() objective_quadratic (A), "Q", "square");
%! refused (@() objective_least_squares (ones (4, 2, 2), b), '\<A\>', "3 dimensions");
%! refused (@() domain_box (speye (1e5), 1), "lower", "vector");
%! refused (@() domain_ball (2, speye (1e5)), "radius", "one number");
%! refused (@() objective_quadratic (eye (2), 1:3), '\<c\>');
%! refused (@() objective_mixture (A, "weights", [1 1 -1 1]), "weights", "3");
%! refused (@() amd (objective, [1 0], simplex), "x0", "2", "3");
%! refused (@() amd (objective, [], domain_box (0, [1 1])), "upper|domain");
%! refused (@() amd (@sumsq, [], simplex), "x0");
%! refused (@() domain_ball (0.5, 1), '\<p\>');
%! refused (@() domain_ball (2, -1), "radius");
%! refused (@() domain_box (NaN, 1), "lower");

%!test # arguments in the wrong place
%! refused (@() amd (A, b, simplex), "objective");
%! refused (@() md (A, b), "objective");
%! refused (@() amd (simplex, [], objective), "objective");
%! refused (@() amd (objective, simplex), "x0");
%! refused (@() amd (objective, [], @domain_simplex), "domain");
%! refused (@() amd (objective, [], simplex, 1e-6), "argument 4");
%! refused (@() amd (objective, [], simplex, "tol"), "tol", "no value");
%! refused (@() amd (objective, [1 0 0], "x0", [0 1 0]), "x0", "twice");
%! refused (@() domain_simplex ("upper"), "upper", "no value");
%! refused (@() domain_simplex (1, 0, 1, 1), "name of an option");

%!test # arguments left out, or given by name
%! assert (solved (@amd, objective).x, A \ b, 1e-7);
%! assert (solved (@amd, objective, "tol", 1e-10).x, A \ b, 1e-7);
%! assert (solved (@amd, objective, [0; 0; 0], optimset ("TolFun", 1e-10)).x, A \ b, 1e-7);
%! assert (solved (@amd, objective, "domain", simplex, "X0", [1 0 0]).x, x', 1e-8);
%! assert (solved (@amd, objective, [], simplex, []).x, x, 1e-8);
%! assert (domain_simplex (struct ("Upper", 0.5)), domain_simplex ("upper", 0.5));

%!test # x keeps the shape of x0
%! for shape = {[1 12], [12 1], [3 4], [2 3 2], [1 1 12]}
%!   target = reshape (1:12, shape{1}) / 78;
%!   same_shape = @(X) X + 0 * (size_equal (X, target) || error ("wrong shape"));
%!   fun = @(X) deal (sumsq (same_shape (X)(:) - target(:)) / 2, X - target);
%!   fit = solved (@amd, fun, ones (shape{1}) / 12, simplex,
%!                 "monitor", @(state) isempty (same_shape (state.x)));
%!   assert (fit.x, target, 1e-7);
%!   assert (size (fit.zeta), size (target));
%!   assert (solved (@amd, fun, fit, simplex).x, target, 1e-7);
%!   assert (mirror_map (simplex, log (target)), target, 1e-14);
%! endfor

%!test # also where it is held as a sparse or a diagonal matrix
%! for x0 = {speye(3), sparse([1 0 2]), eye(3), eye(1100)}
%!   fun = @(X) deal (0 * (size_equal (X, x0{1}) || error ("wrong shape")), 0 * X);
%!   assert (isequal (solved (@amd, fun, x0{1}).x, x0{1}));
%! endfor

%!test # options in any letter case, as pairs, a struct or an optimset
%! assert (iterations ("MAXIT", 7, "Tol", 0, "Map", "ENTROPY"), 7);
%! assert (iterations (struct ("maxit", 7, "tol", 0)), 7);
%! assert (iterations ("control", struct ("maxit", 7, "tol", 0)), 7);
%! assert (iterations (optimset ("MaxIter", 7, "TolFun", 0, "Display", "off")), 7);
%! assert (iterations (optimset (optimset (), "MaxIter", 7, "TolFun", 0, "GradObj", "on")), 7);
%! assert (iterations (struct ("maxit", 7, "tol", 0), "maxit", 3), 3);
%! assert (iterations ("maxit", 3, optimset ("MaxIter", 7, "TolFun", 0)), 3);
%! assert (iterations ("maxit", 7, "tol", 0, "r", [], struct ()), 7);

%!test # Display
%! assert (! isempty (regexp (evalc ("amd (objective, [], simplex, optimset ('Display', 'iter'));"),
%!                            "gap")));
%! assert (evalc ("amd (objective, [], simplex, optimset ('Display', 'off'));"), "");

%!test # options that are wrong
%! refused (@() weights (A, b, "maxiterations", 5), "maxiterations");
%! refused (@() weights (A, b, "tolerance", 1e-6), "tolerance");
%! refused (@() weights (A, b, struct ("polsh", true)), "polsh", "polish");
%! refused (@() weights (A, b, struct ("tol", {1, 2})), "struct array");
%! refused (@() weights (A, b, "gamma", 1), "gamma");
%! refused (@() weights (A, b, "map", "entrpy"), "map", "entropy");
%! refused (@() weights (A, b, "map", "barrier"), "barrier");
%! refused (@() weights (A, b, "%s%n%d", 1), "%s%n%d");
%! refused (@() weights (A, b, repmat ("x", 1, 5000), 1), "xxx");
%! refused (@() domain_simplex ("uper", 0.3), "uper", "upper");
%! refused (@() objective_mixture (A, "weight", b), "weight", "weights");
%! for name = {"step", "maxit", "maxtime", "tol", "abstol", "r", "history", "threads"}
%!   for bad = {-1, NaN, "many", [1 2], @sin}
%!     refused (@() weights (A, b, name{1}, bad{1}), name{1});
%!   endfor
%! endfor
%! refused (@() weights (A, b, "maxit", 2.5), "maxit");
%! refused (@() weights (A, b, "monitor", 1), "monitor");

%!test # inputs are never modified, though the core reads them in place
%! inputs = {A + 0, b + 0, [2; 3; 5], log(A + 1), sparse(A), [1; 2; 3; 4], [0; 0; 1]};
%! copies = cellfun (@(v) v * 1, inputs, "uniformoutput", false);
%! [M, v, x0, L, S, w, zeta] = inputs{:};
%! warned (@() amd (objective_least_squares (M, v), x0, simplex));
%! warned (@() amd (objective_least_squares (S, [v, w]), x0, simplex));
%! warned (@() amd (objective_mixture (L, "log", true, "weights", w), x0, simplex));
%! warned (@() amd (objective_logistic (M, v > 2), "step", 1, "maxit", 3, "zeta0", zeta));
%! domain_project (simplex, x0);
%! mirror_map (simplex, zeta);
%! assert (inputs, copies);

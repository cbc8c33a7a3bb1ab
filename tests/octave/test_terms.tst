## Weights, intercepts, sums and penalties, against closed forms and Octave's own solvers.

%!shared A, b, w, loss, simplex
%! seed (1);
%! A = randn (40, 6) .* (rand (40, 6) < 0.6);
%! b = 3 + A * [2; 0; -1; 0; 0; 0.5] + randn (40, 1);
%! w = [zeros(5, 1); rand(35, 1)];
%! loss = objective_least_squares (A, b);
%! simplex = domain_simplex ();

%!test # weighted least squares with an intercept, full and sparse
%! expected = (sqrt (w) .* [ones(40, 1), A]) \ (sqrt (w) .* b);
%! for matrix = {A, sparse(A)}
%!   fit = solved (@amd, objective_least_squares (matrix{1}, b, "weights", w', "intercept", true));
%!   assert ([fit.intercept; fit.x], expected, 1e-7);
%!   assert (fit.value, w' * (A * fit.x + fit.intercept - b) .^ 2 / 2, -1e-12);
%!   assert (fit.certificate, "bound");
%! endfor
%! assert (amd (loss).intercept, 0);

%!test # each right-hand side with its own weights and intercept
%! [B, W] = deal ([b, flipud(b), -b], rand (40, 3));
%! fit = solved (@amd, objective_least_squares (A, B, "weights", W, "intercept", true));
%! for k = 1:3
%!   assert ([fit.intercept(k); fit.x(:,k)], lscov ([ones(40, 1), A], B(:,k), W(:,k)), 1e-7);
%! endfor

%!test # weighted logistic regression with an intercept, against Newton's method
%! y = b + 2 * randn (40, 1) > 3;
%! X = [ones(40, 1), A(:,1:3)];
%! expected = zeros (4, 1);
%! for k = 1:20
%!   p = 1 ./ (1 + exp (-X * expected));
%!   expected += (X' * (w .* p .* (1 - p) .* X)) \ (X' * (w .* (y - p)));
%! endfor
%! fit = solved (@amd, objective_logistic (A(:,1:3), y, "weights", w, "intercept", true));
%! assert ([fit.intercept; fit.x], expected, 1e-6);

%!test # the lasso and the elastic net have exact zeros and a finite gap, with every method
%! for ridge = [0 5]
%!   x = lasso_qp (A' * A + ridge * eye (6), -A' * b, 12);
%!   assert (any (abs (x) < 1e-9) && any (abs (x) > 0.1));
%!   for solver = {@amd, @amdr, @md}
%!     fit = solved (solver{1}, objective_sum (loss, penalty_l1 (12), penalty_ridge (ridge)));
%!     assert (fit.x, x, 1e-6);
%!     assert ({fit.x == 0, fit.certificate}, {abs(x) < 1e-9, "bound"});
%!   endfor
%! endfor

%!test # at a fixed step, md on the lasso is iterative soft thresholding
%! h = 1 / norm (A) ^ 2;
%! x = zeros (6, 1);
%! for k = 1:10
%!   x -= h * A' * (A * x - b);
%!   x = sign (x) .* max (abs (x) - 12 * h, 0);
%! endfor
%! assert (md (objective_sum (loss, penalty_l1 (12)), "step", h, "maxit", 10, "tol", 0).x, x,
%!         1e-12);

%!test # sums nest, and hold functions with and without a gradient
%! centre = (1:6)';
%! with = @(x) deal (sumsq (x - centre) / 2, x - centre);
%! without = @(x) sumsq (x) / 2;
%! inner = objective_sum (loss, with, "weights", [1 2]);
%! fit = solved (@amd, objective_sum (inner, penalty_linear (1), "weights", [3 1]));
%! assert (fit.x, (3 * A' * A + 6 * eye (6)) \ (3 * A' * b + 6 * centre - 1), 1e-6);
%! fit = solved (@amd, objective_sum (without, with, loss), [], domain_box (-9, 9));
%! assert (fit.x, (A' * A + 2 * eye (6)) \ (A' * b + centre), 1e-5);
%! assert (fit.certificate, "estimate");

%!test # weights that underflow do no harm
%! c = [0; 1; 1000];
%! fit = solved (@amd, objective_sum (penalty_linear (c), penalty_entropy (0.5)), [], simplex);
%! assert (fit.x, exp (-2 * c) / sum (exp (-2 * c)), 1e-8);

%!test # polish uses a Hessian that is given, by handle or by name
%! fun = @(x) deal (sum (exp (x)) + sumsq (A * x - b) / 2, exp (x) + A' * (A * x - b));
%! hessian = @(x) diag (exp (x)) + A' * A;
%! x = zeros (6, 1);
%! for k = 1:30
%!   x -= hessian (x) \ nthargout (2, fun, x);
%! endfor
%! for given = {hessian, @(x) sparse(hessian (x))}
%!   assert (solved (@amd, fun, zeros (6, 1), "hessian", given{1}).x, x, 1e-7);
%! endfor
%! refused (@() amd (fun, zeros (6, 1), "hessian", @(x) eye (2)), "hessian");
%! refused (@() amd (fun, zeros (6, 1), "hessian", "no_such_function"), "hessian");
%! refused (@() amd (loss, "hessian", hessian), "hessian");

%!test # errors name the term and the argument
%! refused (@() objective_least_squares (A, b, "weights", -w), "weights");
%! refused (@() objective_least_squares (A, b, "weights", 1:3), "weights");
%! refused (@() objective_logistic (A, b > 3, "intercept", "yes"), "intercept");
%! refused (@() objective_least_squares (A, b, "wieghts", w), "wieghts");
%! refused (@() objective_sum (loss, penalty_l1 (1:4)), "term 2");
%! refused (@() objective_sum (loss, loss, "weights", 1:3), "weights");
%! refused (@() objective_sum (loss, 2), "term 2");
%! refused (@() objective_sum (loss, simplex), "term 2");
%! refused (@() objective_sum ({}), "term");
%! refused (@() amd (objective_sum (loss, penalty_entropy ()), [], domain_box (-2, -1)), "entropy");

## "converged" is said when it is true, and only then.

%!function x = normal_quantile (p)
%!  x = -sqrt (2) * erfcinv (2 * p);
%!endfunction

%!shared simplex
%! simplex = domain_simplex ();

%!test # a line through timestamps
%! i = (1:600)';
%! b = 20 + i / 100 + sin (i) / 20;
%! line = [ones(600, 1), i] \ b;
%! for domain = {domain_euclidean(), domain_box(-1e9, 1e9), domain_box([-Inf 0], Inf)}
%!   fit = solved (@amd, objective_least_squares ([ones(600, 1), 1.7e9 + i], b), [], domain{1});
%!   assert ([fit.value, fit.x(2)], [sumsq([ones(600, 1), i] * line - b) / 2, line(2)], -1e-6);
%! endfor

%!test # a mixture with one outlier; Lindsay's condition holds only at the optimum
%! data = [2 * normal_quantile(((1:1000)' - 0.5) / 1000); 30];
%! L = exp (-(data - linspace (min (data), 30, 50)) .^ 2 / 2) / sqrt (2 * pi);
%! fit = solved (@amd, objective_mixture (L), [], simplex);
%! assert (fit.value, 2.117998, 1e-6);
%! assert (max (mean (L ./ (L * fit.x))), 1, 1e-7);

%!test # values only: a rare event's probability
%! n = 1e7;
%! binomial = @(p) -(log (n * (n - 1) * (n - 2) / 6) + 3 * log (p) + (n - 3) * log1p (-p));
%! fit = solved (@amd, binomial, 0.5, domain_box (0, 1));
%! assert ([fit.x, fit.value], [3e-7, binomial(3e-7)], -[1e-3, 1e-8]);
%! assert (fit.certificate, "estimate");

%!test # values only: a gamma distribution with a tiny rate
%! data = gammaincinv (((1:50)' - 0.5) / 50, 2) / 2e-7;
%! value = @(x) -sum (x(1) * log (x(2)) + (x(1) - 1) * log (data) - x(2) * data - gammaln (x(1)));
%! gradient = @(x) -[sum(log (x(2) * data)) - 50 * psi(x(1)); 50 * x(1) / x(2) - sum(data)];
%! fit = solved (@amd, value, [1; 1], domain_box (0, Inf));
%! assert ([fit.value; fit.x], [849.594138; 2.045034; 2.052748e-7], -[1e-8; 1e-3; 1e-3]);
%! check = @(g) check_gradient (value, [2; 1e-7], domain_box (0, Inf), "gradient", g).ok;
%! assert ([check(gradient), check(@(x) gradient (x) .* [1; 1.01])], [true, false]);

%!assert (solved (@amd, @(x) sumsq (x - [1e12; 2e12]), [0; 0]).x, [1e12; 2e12], -1e-7)

%!test # an entropy written as a function, with its logarithm guarded or not
%! M = linspace (-4, 4, 1000) .^ [1; 2];
%! residual = @(p) M * p - [0.5; 0.6];
%! for least = [1e-300, 0]
%!   logarithm = @(p) log (max (p, least));
%!   fun = @(p) deal (p' * logarithm (p) + 50 * sumsq (residual (p)),
%!                    logarithm (p) + 1 + 100 * M' * residual (p));
%!   assert (solved (@amd, fun, ones (1000, 1) / 1000, simplex).value, -5.7400485, 1e-7);
%! endfor

%!test # an exact fit
%! seed (1);
%! A = randn (384, 800);
%! fit = solved (@amd, objective_least_squares (A, A * rand (800, 1)), [], domain_box (0, Inf));
%! assert (fit.value < 1e-15);

%!function [f, g] = multinomial (B, X, Y)
%!  scores = [X * B, zeros(rows (X), 1)];
%!  scores -= max (scores, [], 2);
%!  scores -= log (sum (exp (scores), 2));
%!  f = -sum (scores(Y));
%!  g = X' * (exp (scores) - Y)(:,1:end-1);
%!endfunction

%!test # a multinomial regression on unscaled columns ends promptly, where the scaled one does
%! seed (1);
%! Z = randn (300, 5) + randn (300, 1);
%! [~, class] = max (Z * randn (5, 3) / 2 + randn (300, 3), [], 2);
%! loss = @(X) @(B) multinomial (B, [ones(300, 1), X], class == 1:3);
%! [~, optimum] = fminunc (loss (Z), zeros (6, 2),
%!                         optimset ("GradObj", "on", "TolFun", 1e-14, "TolX", 1e-14));
%! fit = solved (@amd, loss (Z .* [1 8 30 170 5] + [20 90 170 440 190]), zeros (6, 2));
%! assert (fit.value, optimum, -1e-8);
%! assert (fit.evaluations < 3000);

%!test # a quadratic that falls without limit, very slowly
%! assert (! warned (@() amd (objective_quadratic ([1 -1; -1 1], [1, -1 + 1e-9]))).converged);

%!test # a concave function has no certificate, and its summary claims none
%! fit = warned (@() amd (@(x) deal (-(1:3) * x .^ 2, -2 * (1:3)' .* x), [0.8; 0.1; 0.1], simplex));
%! assert (fit.certificate, "none");
%! assert (isempty (strfind (mirror_summary (fit), "above the optimum")));

%!test # a constant added to the function does not loosen the answer
%! seed (1);
%! [A, b] = deal (randn (30, 10), randn (30, 1));
%! [~, optimum] = rows_qp (A' * A, -A' * b, ones (1, 10), -Inf, Inf, 0, 1);
%! fun = @(x) deal (sumsq (A * x - b) / 2 + 1e6, A' * (A * x - b));
%! fit = solved (@amd, fun, zeros (10, 1), domain_box (0, 1), "polish", false);
%! assert (sumsq (A * fit.x) / 2 - b' * A * fit.x - optimum <= fit.gap + 1e-12);
%! assert (fit.gap <= 1e-8 * duality_gap (fun, ones (10, 1) / 2, domain_box (0, 1)));

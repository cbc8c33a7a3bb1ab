## Polytopes that go on for ever, and objectives that are level on them.

%!test # a ray of zero cost is no divergence
%! set = polytope ([5 9 7], 45, 45, [-Inf 0 0]);
%! fit = solved_on (penalty_linear ([0 5 0]), set);
%! assert ([fit.value, fit.x(2)], [0 0], 1e-10);
%! assert (norm (fit.x, Inf) <= 1e3);
%! fit = solved_on (penalty_ridge ([0 5 0], -1), set);
%! assert ([fit.value, fit.x(2)], [2.5 0], 1e-7);
%! assert (norm (fit.x, Inf) <= 1e3);

## Only coordinates that cannot be negative have a cost, and the others outnumber the rows.
%!test # small integer programs with level rays end at an x of the size of their data
%! seed (1);
%! for draw = 1:40
%!   m = randi (3);
%!   d = m + 2 + randi (2);
%!   A = randi (9, m, d) .* sign (randn (m, d));
%!   b = A * randi ([0 5], d, 1);
%!   least = [-Inf; 0; 0; merge(rand (d - 3, 1) < 0.3, -Inf, 0)];
%!   cost = [0; randi(9); randi([0 3]); zeros(d - 3, 1)];
%!   set = polytope (A, b, b, least);
%!   [~, optimum, failure, extra] = glpk (cost, A, b, least, []);
%!   assert ([failure, extra.status], [0 5]);
%!   fit = solved_on (penalty_linear (cost), set);
%!   assert ([fit.value, cost' * fit.x], [optimum, optimum], 1e-8 * (1 + optimum));
%!   assert (norm (fit.x, Inf) <= 1e4);
%!   fit = solved_on (objective_quadratic (diag (cost), cost), set);
%!   assert_stationary (fit, set, cost .* (fit.x + 1));
%!   assert (norm (fit.x, Inf) <= 1e4);
%! endfor

%!test # a ray of negative cost is a divergence, unless the set is empty
%! set = polytope ([5 9 7], 45, 45, [-Inf 0 0]);
%! for cost = [0 5 -1; 1e-3 5 0]'
%!   evalc ("fit = amd (penalty_linear (cost), [], set.domain);");
%!   assert (fit.status, "diverged");
%!   assert_inside (fit.x, set);
%! endfor
%! empty = polytope ([5 9 7; 10 19 14], [45 -Inf], [45 89], [-Inf 0 0]);
%! refused (@() amd (penalty_linear ([0 5 -1]), [], empty.domain), "domain is empty");

%!test # a knapsack's relaxation matches glpk
%! seed (1);
%! for shape = [5 3000; 12 1000]'
%!   [m, d] = num2cell (shape){:};
%!   set = polytope (rand (m, d), -Inf, d / 10, 0, 1);
%!   cost = -rand (d, 1);
%!   [~, optimum] = glpk (cost, set.A, d / 10 * ones (m, 1), zeros (d, 1), ones (d, 1),
%!                        repmat ("U", 1, m));
%!   fit = solved_on (penalty_linear (cost), set);
%!   assert ([fit.value, cost' * fit.x], [optimum, optimum], -1e-7);
%!   assert_stationary (fit, set, cost);
%! endfor

%!test # an objective that is 0 on the whole polytope converges
%! seed (1);
%! d = 300;
%! A = randn (40, d);
%! b = A * rand (d, 1);
%! set = polytope (A, [b(1:10); -Inf(30, 1)], b, 0, 1);
%! for objective = {penalty_linear(zeros (d, 1)), objective_quadratic(sparse (d, d)), ...
%!                  objective_least_squares(A(1:10, :), b(1:10))}
%!   assert (solved_on (objective{1}, set).value, 0, 1e-16);
%! endfor
%! balanced = polytope ([A(1, :); ones(1, d)], [0 1], [0 Inf], 0, 1);
%! assert (solved_on (penalty_linear (3 * A(1, :)), balanced).value, 0, 1e-10);

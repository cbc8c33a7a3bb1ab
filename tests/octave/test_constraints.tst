## Linear constraints, products, ranges for a total, and multipliers, against Octave's qp.

%!shared Q, c, A, low, high, objective, simplex
%! seed (1);
%! B = randn (20, 8);
%! [Q, c] = deal (B' * B, 10 * randn (8, 1));
%! A = randn (4, 8);
%! [low, high] = deal (mean (A, 2) - [0; 0.1; Inf; 0.1], mean (A, 2) + [0; 0.1; 0.1; Inf]);
%! objective = objective_quadratic (Q, c);
%! simplex = domain_simplex ();

%!test # equations, one- and two-sided rows, full and sparse, with every method
%! x = rows_qp (Q, c, [A; ones(1, 8)], [low; 1], [high; 1], 0, 0.3);
%! for solver = {@amd, @amdr, @md}
%!   for matrix = {A, sparse(A)}
%!     domain = domain_linear (matrix{1}, low, high, domain_simplex ("upper", 0.3));
%!     assert (solved (solver{1}, objective, [], domain).x, x, 1e-6);
%!   endfor
%! endfor
%! assert (solved (@amd, objective, [], domain_linear (A, low, high)).x,
%!         rows_qp (Q, c, A, low, high), 1e-6);

%!test # arguments by name, and a vector as one row
%! assert (domain_linear (A, "within", simplex, "upper", high),
%!         domain_linear (A, [], high, simplex));
%! assert (domain_project (domain_linear ([1; 1], 2, 2), [0 0]), [1 1], 1e-14);
%! refused (@() domain_linear (A, simplex), "lower");
%! refused (@() domain_linear (A, low, high, domain_custom (@exp)), "within");
%! refused (@() domain_linear (A, high + 1, high), "lower");

%!test # a run that is cut short is feasible too, and a function is called only inside
%! domain = domain_linear (A, low, high, simplex);
%! inside = @(x) all (x >= 0) && all (A * x >= low - 1e-12 & A * x <= high + 1e-12);
%! for map = {"projection", "entropy"}
%!   assert (inside (amd (objective, [], domain, "step", 1e-3, "maxit", 3, "tol", 0, "map",
%!                        map{1}).x));
%! endfor
%! fit = solved (@amd, @(x) (x' * Q * x / 2 + c' * x) / inside (x), [], domain);
%! assert (fit.x, rows_qp (Q, c, [A; ones(1, 8)], [low; 1], [high; 1], 0), 1e-5);

%!test # multipliers balance the gradient, and are the optimum's fall as a limit rises
%! solve = @(shift) solved (@amd, objective, [],
%!                          domain_linear (A, low + shift(1:4), high + shift(1:4),
%!                                                              domain_simplex (1 + shift(5), 0,
%!                                                                              0.3)));
%! fit = solve (zeros (5, 1));
%! m = fit.multipliers;
%! assert (Q * fit.x + c + A' * m.linear + m.total + m.bounds, zeros (8, 1), 1e-6);
%! assert ({m.bounds < 0, m.bounds > 0, m.radius}, {fit.x == 0, fit.x == 0.3, []});
%! optimum = @(shift) nthargout (2, @rows_qp, Q, c, [A; ones(1, 8)], [low; 1] + shift,
%!                               [high; 1] + shift, 0, 0.3);
%! falls = cellfun (@(shift) (optimum (-shift) - optimum (shift)) / 2e-5,
%!                  num2cell (1e-5 * full (eye (5)), 1));
%! assert ([m.linear; m.total], falls', 1e-4);

%!test # the distance from a ball falls as fast as its radius rises
%! m = amd (objective_least_squares (eye (2), [3 4]), [], domain_ball (2, 1)).multipliers;
%! assert ({m.radius, m.total, m.linear}, {4, [], []}, 1e-7);

%!test # a product is its blocks side by side
%! blocks = [2 1 3 1 2 3 1 2];
%! sums = double (blocks == (1:3)');
%! fit = solved (@amd, objective, [], domain_product (simplex, blocks));
%! assert (fit.x, rows_qp (Q, c, sums, 1, 1, 0), 1e-6);
%! assert (Q * fit.x + c + sums' * fit.multipliers.total + fit.multipliers.bounds, zeros (8, 1),
%!         1e-6);
%! domain = domain_product ({domain_simplex(2), domain_box(0, [0.1 0.2 0.3]), domain_euclidean()},
%!                          blocks);
%! x = rows_qp (Q, c, sums(1,:), 2, 2, merge (blocks == 3, -Inf, 0),
%!              [0.1 Inf Inf Inf 0.2 Inf Inf 0.3]);
%! assert (solved (@amd, objective, [], domain).x, x, 1e-6);
%! refused (@() domain_product ({simplex, simplex}, blocks), "blocks|domains");
%! refused (@() domain_product (simplex, blocks - 1), "blocks");

%!test # a range for the total, with many right-hand sides
%! fit = solved (@amd, objective_least_squares (eye (2), [0.1 0.3 2; 0.1 0.4 1.5]), [],
%!               domain_simplex ([0.5 1]));
%! assert (fit.x, [0.25 0.3 0.75; 0.25 0.4 0.25], 1e-8);
%! assert (fit.multipliers.total, [-0.15 0 1.25], 1e-8);
%! refused (@() domain_simplex ([1 0]), "total");
%! refused (@() domain_simplex (1:3), "total");

%!test # an empty set names its rows, and the range that one row can reach
%! refused (@() amd (objective, [], domain_linear (1:8, 9, Inf, simplex)), '\<1\>.*\<8\>');
%! clash = domain_linear ([A(1,:); 1:8; A(2,:); 1:8], [-9 5 -9 -Inf], [9 Inf 9 4]);
%! refused (@() amd (objective, [], clash), '\<2\>.*\<4\>');

%!test # duality_gap bounds the distance to the optimum
%! domain = domain_linear (A, low, high, simplex);
%! [x, optimum] = rows_qp (Q, c, [A; ones(1, 8)], [low; 1], [high; 1], 0);
%! even = ones (8, 1) / 8;
%! assert (duality_gap (objective, even, domain) >= even' * Q * even / 2 + c' * even - optimum);
%! assert (duality_gap (objective, max (x, 0), domain), 0, 1e-7);

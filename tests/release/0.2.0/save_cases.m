## Made saved.txt.gz under the second release (commit 4611136): with-hosts octave-cli save_cases.m

source ("../one_case.m");

nearest = @(b) objective_least_squares (eye (3), b);
target = [0.2; 0.3; 0.5];
simplex = domain_simplex ();
free = domain_euclidean ();
rising = domain_linear (diff (eye (3)), 0);
tied = sparse ([1 -1 0]);
line = [2; 2; 4; 8];
four = penalty_ridge (1, [1; 3; 0.5; 4]);

cases.weights = one (objective_least_squares (ones (3, 1), 1:3, "weights", [1 1 2]), free, 2.25);
cases.intercept = knowing (one (objective_least_squares ((0:3)', line, "intercept", true), free, 2),
                           "intercept", 1);
cases.many_weights = one (objective_least_squares ([eye(2); eye(2)], [1 0; 2 0; 3 4; 4 4],
                                                   "weights", [1 3; 1 3; 1 1; 1 1]),
                          free, [2 1; 3 1]);
cases.many_intercepts = knowing (one (objective_least_squares ((0:3)', [line, -line],
                                                               "intercept", true), free, [2 -2]),
                                 "intercept", [1 -1]);
cases.logistic = knowing (one (objective_logistic ([0; 0; 1; 1], [1; 0; 1; 0], "weights", [1 2 3 1],
                                                   "intercept", true), free, log (6)),
                          "intercept", -log (2));
cases.linear = knowing (one (penalty_linear ([3; 1; 2]), simplex, [0; 1; 0]),
                        "total", -1, "bounds", [-2 0 -1]);
cases.ridge = one (penalty_ridge ([1; 2; 4], 1), simplex, [0; 1; 2] / 3);
cases.l1 = one (objective_sum (nearest ([2; -1.5; 0.2]), penalty_l1 (0.5, [0; 0; 0.1])), free,
                [1.5; -1; 0.1]);
cases.entropy = one (penalty_entropy (2, [2; 3; 5]), simplex, target);
cases.log = one (penalty_log ([2; 3; 5]), simplex, target);
cases.sum = one (objective_sum (nearest (0 * target), nearest (4 * target), "weights", [3 1]), free,
                 target);
cases.nested_sum = one (objective_sum (objective_sum (nearest (2 * target), penalty_ridge (0.5)),
                                       penalty_ridge (1), "weights", [2 1]), free, target);
cases.function_term = one (objective_sum (@(x) sumsq (x - [0.4; 0.6; 1]), nearest (-target)), free,
                           target);
cases.range = knowing (one (nearest (1:3), domain_simplex ([0.5 2]), [0; 0.5; 1.5]), "total", 1.5);
cases.open_range = one (nearest (target), domain_simplex ([4 Inf]), target + 1);
cases.ball = knowing (one (nearest ([3; 4; 0]), domain_ball (2, 1), [0.6; 0.8; 0]), "radius", 4);
cases.rows = knowing (one (nearest ([1; 3; 2]), rising, [1; 2.5; 2.5]), "linear", [0 -0.5]);
cases.sparse_rows = knowing (one (nearest ([1; 0; -1]), domain_linear (tied, 0, 0, simplex),
                                  [0.5; 0.5; 0]),
                             "linear", 0.5, "total", 0, "bounds", [0 0 -1]);
cases.nested_rows = knowing (one (nearest ([1; 3; 2]), domain_linear ([1 0 0], 2, Inf, rising),
                                  [2; 2.5; 2.5]),
                             "linear", [0 -0.5 -1]);
cases.rows_in_ball = one (nearest ([1; 5; 0]),
                          domain_linear (tied, 0, 0, domain_ball (2, sqrt (2))), [1; 1; 0]);
cases.many_rows = one (nearest ([3 1; 2 2; 1 3]), rising, [2 1; 2 2; 2 3]);
cases.product = knowing (one (four, domain_product (simplex, [1 2 1 2]), [0.75; 0; 0.25; 1]),
                         "total", [0.25 3]);
cases.mixed_product = one (four, domain_product ({simplex, domain_ball(2, 1)}, [1 2 1 2]),
                           [0.75; 0.6; 0.25; 0.8]);
cases.history = one (nearest ([1; 3; 2]), rising, [1; 2.5; 2.5], [], @amd, "history", true);
cases.unfinished = one (nearest (target), domain_linear (tied, 0, 0, simplex), [0.25; 0.25; 0.5],
                        [], @md, "map", "entropy", "step", 0.1, "maxit", 3);

save_header_format_string ("");
save -text -zip saved.txt.gz cases

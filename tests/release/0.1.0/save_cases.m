## Made saved.txt.gz under the first release (commit c759e64): with-hosts octave-cli save_cases.m

source ("../one_case.m");

nearest = @(b) objective_least_squares (eye (3), b);
target = [0.2; 0.3; 0.5];
simplex = domain_simplex ();
softmax = domain_custom (@(zeta) exp (zeta - max (zeta)) / sum (exp (zeta - max (zeta))),
                         "inverse", @log,
                         "minimizer", @(g) (g == min (g)) / sum (g == min (g)));
toy = example_problem ("toy", "d", 3, "p", 2);

cases.quadratic = one (objective_quadratic (diag ([1 2 4])), simplex, [4; 2; 1] / 7);
cases.sparse = one (objective_quadratic (sparse (1:3, 1:3, [1 2 4]), -1), domain_euclidean (),
                    1 ./ [1; 2; 4]);
cases.simplex = one (nearest ([0.6; 0.8; -1]), simplex, [0.4; 0.6; 0]);
cases.box = one (nearest ([0.6; 0.8; -1]), domain_box (0, 0.7), [0.6; 0.7; 0]);
cases.capped = one (nearest (2 * target), domain_simplex ("total", 2, "lower", 0.1, "upper", 0.8),
                    [0.5; 0.7; 0.8]);
cases.many = one (nearest ([target, [3; 2; 1]]), simplex, [target, [1; 0; 0]]);
cases.l1 = one (nearest ([2; 1.5; 0]), domain_ball (1, 1), [0.75; 0.25; 0]);
cases.l2 = one (nearest ([3; 4; 0]), domain_ball (2, 1), [0.6; 0.8; 0]);
cases.logistic = one (objective_logistic (ones (4, 1), [1; 1; 1; 0]), domain_box (-5, 5), log (3));
cases.mixture = one (objective_mixture (eye (3), "weights", [2 3 5]), simplex, target);
cases.logarithms = one (objective_mixture (log (eye (3)), "weights", [2 3 5], "log", true),
                        simplex, target);
cases.poisson = one (objective_poisson (eye (3), 1:3), domain_box (0, Inf), [1; 2; 3]);
cases.design = one (objective_design ((-1:0.5:1)' .^ (0:2)), simplex, [1; 0; 1; 0; 1] / 3);
cases.toy = one (toy.objective, toy.domain, toy.xstar, toy.x0);
cases.custom = one (nearest (target), softmax, target);
cases.handle = one (@(x) sumsq (x - [1; 2; 3]), domain_box (0, 2), [1; 2; 2], zeros (3, 1));
cases.history = one (nearest (target), simplex, target, [], @amdr, "history", true, "xstar", target);
cases.unfinished = one (nearest (target), simplex, target, [], @md, "step", 0.1, "maxit", 3);

save_header_format_string ("");
save -text -zip saved.txt.gz cases

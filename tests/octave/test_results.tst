## What the solvers return, against the paper's figures, closed forms and Octave's own solvers.

%!shared A, b, objective, simplex
%! seed (1);
%! A = randn (40, 8);
%! b = randn (40, 1);
%! objective = objective_least_squares (A, b);
%! simplex = domain_simplex ();

%!test # the same fields on every path
%! fields = {"x", "value", "gap", "status", "converged", "message", "iterations", ...
%!           "evaluations", "step", "method", "map", "zeta", "elapsed", "history", ...
%!           "certificate", "intercept", "multipliers", "restarts", "polish_steps"};
%! calls = {@() amd(objective, [], simplex), @() md(objective, "history", 2, "maxit", 1), ...
%!          @() amdr(@sumsq, [1 2]), @() amd(objective_least_squares (A, [b, b])), ...
%!          @() amd(objective, "step", 1e3), @() amd(objective, "maxit", 0)};
%! for call = calls
%!   fit = warned (call{1});
%!   assert (fieldnames (fit)', fields);
%!   assert (islogical (fit.converged) && ischar (fit.message));
%! endfor

%!test # a run that falls short warns, under the name of its status
%! slow = {objective, [], simplex, "step", 1e-9, "maxit"};
%! limits = {"maxit", [slow, 3]; "maxtime", [slow, 1e12, "maxtime", 0.01]
%!           "diverged", {objective, "step", 1e3}};
%! for limit = limits'
%!   [fit, text, id] = warned (@() amd (limit{2}{:}));
%!   assert ({fit.status, fit.converged, id}, {limit{1}, false, ["mirroropt:" limit{1}]});
%!   assert (all (isfinite (fit.x)));
%! endfor
%! [fit, text] = warned (@() amd (slow{:}, 3, "tol", 0));
%! assert ({fit.status, fit.iterations, text}, {"maxit", 3, ""});

%!test # a fixed step on R^d is Nesterov's recursion
%! h = 1 / norm (A) ^ 2;
%! x = y = zeros (8, 1);
%! gamma = 1;
%! for k = 1:30
%!   [x, previous] = deal (y - h * A' * (A * y - b), x);
%!   [gamma, before] = deal ((1 + sqrt (1 + 4 * gamma ^ 2)) / 2, gamma);
%!   y = x + (before - 1) / gamma * (x - previous);
%! endfor
%! assert (safe_step (objective, domain_euclidean ()), h, -1e-3);
%! assert (amd (objective, "step", h, "maxit", 30, "tol", 0).x, x, 1e-12);

%!test # the history, with the Lyapunov function and the bound
%! [xstar, optimum] = simplex_nnls (A, b);
%! for solver = {@md, @amd, @amdr}
%!   h = safe_step (objective, simplex, "method", func2str (solver{1}));
%!   fit = solver{1} (objective, [], simplex, "step", h, "maxit", 25, "tol", 0,
%!                    "history", 10, "xstar", xstar);
%!   history = fit.history;
%!   assert (fieldnames (history)',
%!           {"iteration", "value", "gap", "step", "time", "lyapunov", "bound", "phase"});
%!   assert (history.phase, zeros (4, 1));
%!   assert (history.iteration, [0; 10; 20; 25]);
%!   assert ([history.value(end), history.gap(end)], [fit.value, fit.gap], -1e-12);
%!   assert (all (diff (history.lyapunov) <= 0));
%!   assert (all (history.value - optimum <= min (history.bound, history.gap)));
%! endfor

%!test # a huge maxit costs nothing up front
%! fit = solved (@amd, objective, [], simplex, "maxit", 1e15, "history", true);
%! assert (fit.history.iteration', 0:fit.iterations);

%!test # bounds on the simplex and the box
%! Q = A' * A;
%! lower = -(1:8)' / 50;
%! fit = solved (@amd, objective, [], domain_simplex ("lower", lower, "upper", 0.2));
%! assert (fit.x, simplex_qp (Q, -A' * b, lower, 0.2), 1e-7);
%! fit = solved (@amd, objective, [], domain_box (0, Inf));
%! assert (fit.x, lsqnonneg (A, b), 1e-7);

%!test # logistic regression on balls
%! for p = [1.2 1.5 2 3]
%!   [x, value] = logistic_sqp (A, sign (b), p, 0.4);
%!   for solver = {@amd, @amdr, @md}
%!     fit = solved (solver{1}, objective_logistic (A, b > 0), [], domain_ball (p, 0.4));
%!     assert (fit.value, value, 1e-7);
%!     assert (fit.x, x, 1e-3);
%!   endfor
%! endfor

%!test # many right-hand sides
%! B = randn (40, 5);
%! many = objective_least_squares (A, B);
%! [X, values, fit] = amd (many, [], simplex);
%! for k = 1:5
%!   [x, value] = simplex_nnls (A, B(:,k));
%!   assert ([X(:,k); values(k)], [x; value], 1e-7);
%! endfor
%! assert (fit.status(:), repmat ({"converged"}, 5, 1));
%! assert ([numel(fit.gap), numel(fit.iterations)], [5 5]);
%! assert (all (solved (@amd, many, fit, simplex).iterations <= 1));
%! output = evalc ('amd (many, [], simplex, "step", 1e-9, "maxit", 2);');
%! assert (numel (regexp (output, 'warning: (?!called from)')), 1);

%!test # the flow's rows, and its Lyapunov function
%! times = 0:0.25:5;
%! start = {objective, [], simplex, times, "xstar", simplex_nnls(A, b)};
%! flow = mirror_flow (start{:});
%! assert (fieldnames (flow)', {"t", "x", "z", "zeta", "value", "lyapunov"});
%! assert (flow.value, sumsq (A * flow.x' - b)' / 2, -1e-12);
%! assert (flow.z, exp (flow.zeta) ./ sum (exp (flow.zeta), 2), 1e-12);
%! assert (all (diff (flow.lyapunov) <= 1e-8));
%! assert (mirror_flow (start{:}, "form", "primal").x, flow.x, 1e-5);
%! assert (size (mirror_flow (objective, [], simplex, 1).x), [1 8]);

%!test # example problems leave Octave's random state alone
%! state = {rand("state"), randn("state")};
%! problem = example_problem ("logistic", "n", 30, "d", 4);
%! assert ({rand("state"), randn("state")}, state);
%! assert ({size(problem.X), size(problem.y), problem.x0}, {[30 4], [30 1], zeros(4, 1)});

## Neither is expanded first.
%!error id=mirroropt:limit amd (@sumsq, 1:1e12)
%!error id=mirroropt:limit amd (@sumsq, speye (1e5))

%!test # a problem too large to hold or index is refused at once
%! for call = {@() example_problem("quadratic", "d", 1e9), ...
%!             @() amd(objective_least_squares (sparse (2 ^ 31 + 1, 2), sparse (2 ^ 31 + 1, 1))), ...
%!             @() amd(@sumsq, [], domain_custom (@exp, "dimension", 1e12))}
%!   try
%!     call{1} ();
%!     error ("%s was accepted", func2str (call{1}));
%!   catch failure
%!     assert (strncmp (failure.identifier, "mirroropt:", 10), failure.message);
%!   end_try_catch
%! endfor

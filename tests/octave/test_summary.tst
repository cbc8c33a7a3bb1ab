## What mirror_summary says.

%!function says (text, varargin)
%!  for pattern = varargin
%!    assert (! isempty (regexp (text, pattern{1}, "once")), "<%s> is not in:\n%s", pattern{1},
%!            text);
%!  endfor
%!endfunction

%!function omits (text, pattern)
%!  assert (isempty (regexp (text, pattern, "once")), "<%s> is in:\n%s", pattern, text);
%!endfunction

%!shared near, trees, simplex
%! near = objective_least_squares (eye (4), [0.9 0.4 -1 0]);
%! trees = {"ash", "beech", "cedar", "elm"};
%! simplex = domain_simplex ();

%!test # x = (0.5, 0.3, 0, 0.2), so the gradient is (-0.4, -0.1, 1, 0.2)
%! domain = domain_linear ([0 0 0 1; 1 1 0 0], [0.2 0], 2, domain_simplex ("upper", 0.5));
%! says (mirror_summary (amd (near, [], domain), trees, "rows", {"floor", "slack"}),
%!       "3 of 4 weights", 'ash +0.5\n +beech +0.3\n +elm +0.2\n', 'total +0.1\n',
%!       'row floor +-0.3 +lower', 'bound ash +0.3 +upper', '1 bound at 0 +-1.1\n');
%! text = mirror_summary (amd (near, [], domain));
%! says (text, 'row 1 +-0.3', 'bound 1 +0.3');
%! omits (text, "row 2");
%! refused (@() mirror_summary (amd (near, [], domain), "rows", {"floor"}), "2 strings");

%!test # an unconstrained fit has no weights and no constraints, and keeps its order
%! line = objective_least_squares ([0 0; 1 0; 0 1], [5 6 2], "intercept", true);
%! text = mirror_summary (amd (line));
%! says (text, 'intercept 5\n', '2 of 2 coordinates', '1 +1\n +2 +-3\n$');
%! omits (text, "weight|binding");

%!test # the line on the value follows the certificate alone
%! fit = amd (near, [], simplex);
%! fit.message = "converged; the gap is an estimate";
%! says (mirror_summary (fit), "at most");
%! fit.message = "converged";
%! says (mirror_summary (setfield (fit, "certificate", "estimate")), "an estimated");
%! omits (mirror_summary (setfield (fit, "certificate", "none")), "above the optimum");

%!test # what ran, with or without a history
%! problem = example_problem ("quadratic", "d", 100);
%! run = @(varargin) amd (problem.objective, problem.x0, problem.domain, varargin{:});
%! polish_steps = nnz (run ("history", true).history.phase == 2);
%! says (mirror_summary (run ()), sprintf ('\\(%d polish step', polish_steps));
%! restarts = nnz (run ("history", true, "polish", false).history.phase == 1);
%! says (mirror_summary (run ("polish", false)), sprintf ('\\(%d restart', restarts));
%! omits (mirror_summary (run ("step", 1e-3, "maxit", 9, "tol", 0)), "polish|restart");

%!test # many problems
%! many = objective_least_squares (eye (2), [0.1 2 1; 0.1 2 1]);
%! says (mirror_summary (amd (many, [], domain_simplex ([0 1]))), "3 problems",
%!       'total +0.666667 +in 2 of');

%!test # a result of version 0.1 claims nothing that it cannot show
%! old = rmfield (amd (near, [], simplex),
%!                {"certificate", "intercept", "multipliers", "restarts", "polish_steps"});
%! says (mirror_summary (old, trees), 'value 0.5225, gap', 'ash +0.75');

%!test # a result edited by hand
%! fit = amd (near, [], simplex);
%! for name = {"intercept", "restarts"}
%!   refused (@() mirror_summary (setfield (fit, name{1}, "text")), name{1});
%! endfor
%! refused (@() mirror_summary (setfield (fit, "multipliers", "bounds", 1:9)), "bounds");
%! says (mirror_summary (setfield (fit, "message", repmat ("x", 1, 1e4))), "nonzero");

%!test # objectives and domains
%! says (mirror_summary (objective_sum (near, penalty_l1 (2))), "least.squares", "l1");
%! says (mirror_summary (domain_linear (1:4, 2, 3, simplex)), "simplex");
%! assert (nnz (mirror_summary (objective_least_squares (ones (500, 40), 1:500)) == "\n") <= 2);

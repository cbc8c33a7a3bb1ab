## -*- texinfo -*-
## @deftypefn  {} {} experiment_logistic ()
## @deftypefnx {} {[@var{fits}, @var{optimum}] =} experiment_logistic (@var{steps})
## The paper's fourth experiment: logistic regression on the unit l1.5 ball.
##
## Runs @code{md} and @code{amd} at the safe step for @var{steps} iterations
## (100000), and prints their errors.
##
## Without outputs it also draws the figure.
## @seealso{example_problem, safe_step}
## @end deftypefn

function [fits, optimum] = experiment_logistic (steps = 1e5)
  problem = example_problem ("logistic");
  [~, optimum] = amd (problem.objective, [], problem.domain, "tol", 1e-12);
  h = safe_step (problem.objective, problem.domain);
  fits = [run_fixed(@md, problem, optimum, steps, h)
          run_fixed(@amd, problem, optimum, steps, h)];
  if (nargout == 0)
    mirror_plot (fits, "optimum", optimum, "guides", [1 2]);
    title ("Logistic regression, 500 x 100, on the unit l1.5 ball");
  endif
endfunction

%!demo
%! experiment_logistic (3000);

%!test # 1/k against 1/k^2
%! evalc ("[fits, optimum] = experiment_logistic (5000);");
%! assert (diff (log10 ([[fits.history].value](1 + [500 5000],:) - optimum)), [-1 -2], 0.25);

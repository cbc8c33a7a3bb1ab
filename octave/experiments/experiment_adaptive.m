## -*- texinfo -*-
## @deftypefn  {} {} experiment_adaptive ()
## @deftypefnx {} {[@var{fits}, @var{optimum}] =} experiment_adaptive (@var{d}, @var{seconds})
## The default adaptive mode beside the paper's fixed steps, against time.
##
## The problem is the quadratic of @code{experiment_quadratic}, in dimension
## @var{d} (1000).  The small steps are its absolute rates and the large ones its
## relative rates, and each such run gets @var{seconds} (5).
##
## Without outputs it also draws the figure.
## @seealso{experiment_quadratic, amd}
## @end deftypefn

function [fits, optimum] = experiment_adaptive (d = 1000, seconds = 5)
  problem = example_problem ("quadratic", "d", d);
  [xstar, optimum] = amd (problem.objective, [], problem.domain, "tol", 1e-11);
  [h, amdr_rate] = quadratic_rates (problem);
  [large_h, large_amdr_rate] = quadratic_rates (problem, "at", xstar);

  warning ("off", "mirroropt:maxtime", "local");
  start = {problem.objective, problem.x0, problem.domain};
  fixed = {"tol", 0, "maxit", 1e9, "maxtime", seconds, "history", 20, "step"};
  runs = {"amd, defaults",          @amd,  {"history", true}
          "amd, mirror steps only", @amd,  {"history", true, "polish", false}
          "amd, small fixed step",  @amd,  [fixed, h]
          "amd, large fixed step",  @amd,  [fixed, large_h]
          "amdr, small fixed step", @amdr, [fixed, amdr_rate]
          "amdr, large fixed step", @amdr, [fixed, large_amdr_rate]};
  for k = 1:rows (runs)
    fit = fits(k) = runs{k,2} (start{:}, runs{k,3}{:});
    reached = [fit.history.time(fit.history.value - optimum <= 1e-8 * optimum); Inf](1);
    printf ("%-24s %7d steps in %.4f s, gap %.1e, error %8.1e; within 1e-8 after %.4f s\n",
            runs{k,1}, fit.iterations, fit.elapsed, fit.gap, fit.value - optimum, reached);
  endfor
  if (nargout == 0)
    mirror_plot (fits, "optimum", optimum, "against", "time", "labels", runs(:,1));
    title (sprintf ("Quadratic, d = %d: adaptive and fixed steps", d));
  endif
endfunction

%!demo
%! experiment_adaptive (200, 0.1);

%!test
%! evalc ("[fits, optimum] = experiment_adaptive (30, 0.01);");
%! assert ({fits.status}, [{"converged", "converged"}, repmat({"maxtime"}, 1, 4)]);
%! assert ([fits(1:2).value], [optimum, optimum], -1e-8);

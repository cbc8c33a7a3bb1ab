## -*- texinfo -*-
## @deftypefn  {} {} experiment_quadratic ()
## @deftypefnx {} {[@var{fits}, @var{optimum}] =} experiment_quadratic (@var{rates}, @var{d}, @var{steps})
## The paper's second and third experiments: a random quadratic on the simplex.
##
## Runs @code{md}, @code{amd} and @code{amdr} in dimension @var{d} (1000) for
## @var{steps} iterations (500000, which takes minutes), and prints
## their errors.  The learning rates come from the largest entry of the Hessian
## if @var{rates} is @qcode{"absolute"} (the default), and from the curvature
## relative to the entropy at the minimiser if it is @qcode{"relative"}.
##
## Without outputs it also draws the figure.
## @seealso{example_problem, safe_step, experiment_adaptive}
## @end deftypefn

function [fits, optimum] = experiment_quadratic (rates = "absolute", d = 1000, steps = 5e5)
  rates = validatestring (rates, {"absolute", "relative"}, "experiment_quadratic", "RATES");
  problem = example_problem ("quadratic", "d", d);
  [xstar, optimum] = amd (problem.objective, [], problem.domain, "tol", 1e-11);
  [h, amdr_rate] = quadratic_rates (problem, "at", merge (strcmp (rates, "relative"), xstar, []));
  printf ("1/h = %.4g; the minimiser has %d zeros, and its largest weight is %.2e\n",
          1 / h, nnz (xstar == 0), max (xstar));

  fits = [run_fixed(@md, problem, optimum, steps, h)
          run_fixed(@amd, problem, optimum, steps, h)
          run_fixed(@amdr, problem, optimum, steps, amdr_rate{:})];
  if (nargout == 0)
    mirror_plot (fits, "optimum", optimum, "guides", [1 2]);
    title (sprintf ("Quadratic, d = %d, rates from %s smoothness", d, rates));
  endif
endfunction

%!demo
%! experiment_quadratic ("absolute", 100, 5e4);

%!demo
%! experiment_quadratic ("relative", 100, 5e4);

%!test # amd falls like 1/k^2, and the relative rates help every method
%! evalc ("[absolute, optimum] = experiment_quadratic ('absolute', 100, 5000);");
%! evalc ("relative = experiment_quadratic ('relative', 100, 5000);");
%! assert (diff (log10 (absolute(2).history.value(1 + [500 5000]) - optimum)), -2, 0.2);
%! assert (all ([relative.value] < [absolute.value]));

%!error <RATES> experiment_quadratic ("fast")

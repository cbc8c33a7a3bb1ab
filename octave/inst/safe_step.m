## -*- texinfo -*-
## @deftypefn  {} {@var{step} =} safe_step (@var{objective}, @var{domain})
## @deftypefnx {} {@var{step} =} safe_step (@dots{}, @var{name}, @var{value}, @dots{})
## The fixed step that the paper's theorems allow.
##
## It comes from the Lipschitz constants of the gradient and of the mirror map,
## in the domain's norm.  The options are:
##
## @table @asis
## @item @code{method}
## @qcode{"amd"} (the default), @qcode{"amdr"} or @qcode{"md"}.
##
## @item @code{at}
## A point.  The step then comes from the curvature there relative to the mirror
## map, as in the paper's third experiment.  It is larger, and no theorem covers
## it.
##
## @item @code{lipschitz}, @code{d}
## For a function of your own: the Lipschitz constant of its gradient, and the
## dimension if the domain does not give it.
##
## @item @code{map}, @code{gamma}, @code{epsilon}, @code{regularizer}
## As in @code{amd} and @code{amdr}.
## @end table
## @seealso{amd, amdr, md, experiment_quadratic}
## @end deftypefn

function step = safe_step (varargin)
  if (nargin < 1)
    print_usage ();
  endif
  step = __mirroropt__ ("safe_step", varargin{:});
endfunction

%!demo
%! problem = example_problem ("quadratic", "d", 100);
%! by_the_theorem = safe_step (problem.objective, problem.domain)
%! best = amd (problem.objective, [], problem.domain);
%! near_the_minimiser = safe_step (problem.objective, problem.domain, "at", best.x)

%!assert (safe_step (objective_quadratic ([4 1; 1 2]), domain_simplex ()), 1 / 4, eps)
%!assert (safe_step (@sumsq, domain_euclidean (), "lipschitz", 2, "d", 3), 1 / 2, eps)
%!error <Invalid call> safe_step ()

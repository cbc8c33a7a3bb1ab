## -*- texinfo -*-
## @deftypefn  {} {@var{flow} =} mirror_flow (@var{objective}, @var{x0}, @var{domain}, @var{times})
## @deftypefnx {} {@var{flow} =} mirror_flow (@dots{}, @var{name}, @var{value}, @dots{})
## Integrate the differential equations that the methods discretise.
##
## With the mirror map chi and the gradient g, the accelerated system is
##
## @example
## @group
## zeta' = -(t / r) * g (x)
##    x' =  (r / t) * (chi (zeta) - x)
## @end group
## @end example
##
## @noindent
## and the mirror flow is @code{zeta' = -g (chi (zeta))}.  Both start from
## @var{x0} at t = 0.  @var{times} must not be negative or decrease.  The options
## are:
##
## @table @asis
## @item @code{accelerated}
## False for the mirror flow (true).
##
## @item @code{r}
## The friction (3).
##
## @item @code{form}
## @qcode{"dual"} (the default), or @qcode{"primal"} for the equations without
## zeta, which on the simplex are the replicator equations.
##
## @item @code{xstar}
## A known minimiser, for the Lyapunov function.
##
## @item @code{tol}, @code{abstol}, @code{maxit}
## The integrator's tolerances (1e-10 and 1e-12), and its most steps.
##
## @item @code{map}, @code{zeta0}, @code{gradient}
## As in @code{amd}.
## @end table
##
## @var{flow} has the fields @code{t}, @code{x}, @code{z} (which is chi (zeta)),
## @code{zeta}, @code{value} and @code{lyapunov}, each with a row for each time.
## @seealso{amd, md, mirror_plot}
## @end deftypefn

function flow = mirror_flow (varargin)
  if (nargin < 3)
    print_usage ();
  endif
  flow = __mirroropt__ ("mirror_flow", varargin{:});
endfunction

%!demo
%! ## The accelerated flow spirals in; the mirror flow does not overshoot.
%! objective = objective_least_squares (diag ([1 2 3]), [0.3 0.8 0.9]);
%! start = {objective, [0.9 0.02 0.08], domain_simplex(), 0:0.05:40};
%! mirror_plot (mirror_flow (start{:}), mirror_flow (start{:}, "accelerated", false),
%!              "triangle", "labels", {"accelerated", "mirror flow"});

%!test
%! t = [0; 0.5; 2];
%! flow = mirror_flow (objective_quadratic (diag ([1 2])), [1 1], [], t, "accelerated", false);
%! assert (flow.t, t);
%! assert (flow.x, exp (-t * [1 2]), 1e-6);

%!test
%! t = [0.5; 2; 10];
%! assert (mirror_flow (objective_quadratic (1), 1, [], t, "r", 2).x, 2 * besselj (1, t) ./ t, 1e-6);

%!error <times> mirror_flow (objective_quadratic (1), 1, [], [2 1])
%!error <Invalid call> mirror_flow (@sumsq, 1)

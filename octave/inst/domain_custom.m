## -*- texinfo -*-
## @deftypefn  {} {@var{domain} =} domain_custom (@var{map})
## @deftypefnx {} {@var{domain} =} domain_custom (@var{map}, @var{name}, @var{value}, @dots{})
## A domain given by a mirror map of your own.
##
## @code{x = map (zeta)} takes any dual point into the domain, and is the
## gradient of a convex function.  Each function here is a handle or a name, and
## its arguments have the shape of @code{x0}.  The options are:
##
## @table @code
## @item inverse
## @code{zeta = inverse (x)}, a dual point that maps to @code{x}.  It turns
## @code{x0} into the dual start, which otherwise is the option @code{zeta0},
## or 0.
##
## @item divergence
## @code{divergence (x, z)}, the Bregman divergence of @code{x} from @code{z}.
## The option @code{xstar} needs it.
##
## @item minimizer
## @code{z = minimizer (g)}, a point of the domain with the least inner product
## with @code{g}.  It gives the gap.  Without it the gap is Inf, and convergence
## is judged on an estimate from the map.
##
## @item dimension
## The number of coordinates, so that @code{x0} may be @code{[]}.
## @end table
##
## @code{amd} and @code{md} take such a domain, without polish; @code{amdr} does
## not.
## @seealso{amd, mirror_map, bregman}
## @end deftypefn

function domain = domain_custom (map, varargin)
  if (nargin < 1)
    print_usage ();
  endif
  domain = struct ("type", "custom", "map", {map}, "inverse", [], "divergence", [],
                   "minimizer", [], "dimension", []);
  domain = set_arguments (domain, {"inverse", "divergence", "minimizer", "dimension"}, varargin);
  for name = {"map", "inverse", "divergence", "minimizer"}
    if (ischar (domain.(name{1})) && isrow (domain.(name{1})))
      domain.(name{1}) = __mirroropt_function__ (domain.(name{1}), name{1});
    endif
  endfor
  __mirroropt__ ("check_domain", domain);
endfunction

%!demo
%! ## The matrix entropy gives the positive semidefinite matrices of trace 1.
%! unit_trace = @(E) E / trace (E);
%! map = @(Z) unit_trace (expm (Z - max (eig (Z)) * eye (rows (Z))));
%! C = [0.5 0.2; 0.2 0.3];
%! distance = @(X) deal (sumsq ((X - C)(:)) / 2, X - C);
%! [X, value] = amd (distance, eye (2) / 2, domain_custom (map, "inverse", "logm"),
%!                   "step", 1, "maxit", 200, "tol", 0)

%!test
%! softmax = @(zeta) exp (zeta - max (zeta)) / sum (exp (zeta - max (zeta)));
%! run = @(domain) amd (objective_quadratic (diag ([1 2 4])), [0.2; 0.3; 0.5], domain,
%!                      "step", 0.2, "maxit", 30, "tol", 0).x;
%! assert (run (domain_custom (softmax, "inverse", "log")), run (domain_simplex ()), 1e-13);

%!error id=mirroropt:input domain_custom (3)
%!error <Invalid call> domain_custom ()

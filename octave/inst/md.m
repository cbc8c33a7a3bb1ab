## -*- texinfo -*-
## @deftypefn  {} {@var{fit} =} md (@var{objective}, @var{x0}, @var{domain}, @dots{})
## @deftypefnx {} {[@var{x}, @var{value}, @var{fit}] =} md (@dots{})
## Minimise a convex function by mirror descent, without acceleration.
##
## Arguments, options and results are those of @code{amd}, without @code{r} and
## @code{momentum}.  At a fixed step the error falls like 1/k, against 1/k^2
## for @code{amd}.
## @seealso{amd, amdr, safe_step}
## @end deftypefn

function [x, value, fit] = md (varargin)
  if (nargin == 0)
    print_usage ();
  endif
  [x, value, fit] = __mirroropt_solve__ ("md", nargout, varargin);
endfunction

%!demo
%! ## On the simplex, a step multiplies each weight by exp (-step * gradient).
%! costs = objective_quadratic (zeros (3), [3; 1; 2]);
%! [x, value] = md (costs, [], domain_simplex (), "step", 0.5, "maxit", 4, "tol", 0)

%!test
%! c = [3; 1; 2];
%! fit = md (objective_quadratic (zeros (3), c), [], domain_simplex (),
%!           "step", 0.5, "maxit", 4, "tol", 0);
%! assert (fit.x, exp (-2 * c) / sum (exp (-2 * c)), 1e-14);

%!error <Invalid call> md ()

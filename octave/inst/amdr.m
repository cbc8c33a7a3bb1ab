## -*- texinfo -*-
## @deftypefn  {} {@var{fit} =} amdr (@var{objective}, @var{x0}, @var{domain}, @dots{})
## @deftypefnx {} {[@var{x}, @var{value}, @var{fit}] =} amdr (@dots{})
## Minimise a convex function by accelerated mirror descent with a regulariser.
##
## This is the method of Krichene, Bayen and Bartlett, in which each mirror
## step is followed by a regularised gradient step.  Arguments, options and
## results are those of @code{amd}, without @code{momentum} and with these:
##
## @table @code
## @item r
## The friction of the underlying ODE (3).
##
## @item gamma
## The regularised step has length @code{gamma * step} (1).  An adaptive run
## uses at least the value that the theorem needs.
##
## @item regularizer
## @qcode{"auto"}, @qcode{"euclidean"}, @qcode{"entropy"} (smoothed by
## @code{epsilon}; the default on the simplex at a fixed step) or
## @qcode{"pnorm"} (half the squared p-norm, on a ball).
##
## @item epsilon
## The smoothing of the entropy (0.3).
## @end table
##
## It does not take a custom domain.
## @seealso{amd, md, safe_step}
## @end deftypefn

function [x, value, fit] = amdr (varargin)
  if (nargin == 0)
    print_usage ();
  endif
  [x, value, fit] = __mirroropt_solve__ ("amdr", nargout, varargin);
endfunction

%!demo
%! ## 100 steps of the paper's method on its toy problem.
%! toy = example_problem ("toy");
%! [x, value] = amdr (toy.objective, toy.x0, toy.domain, "step", 1, "maxit", 100, "tol", 0)

%!test
%! [x, ~, fit] = amdr (objective_quadratic (diag ([1 3])), [], domain_simplex ());
%! assert (x, [0.75; 0.25], 1e-7);
%! assert (fit.method, "amdr");

%!error <Invalid call> amdr ()
%!error <gamma> amdr (objective_quadratic (1), 1, "gamma", -1)

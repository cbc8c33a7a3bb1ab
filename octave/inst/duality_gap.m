## -*- texinfo -*-
## @deftypefn  {} {@var{gap} =} duality_gap (@var{objective}, @var{x}, @var{domain})
## @deftypefnx {} {@var{gap} =} duality_gap (@dots{}, "gradient", @var{fun})
## An upper bound on the value at @var{x} minus the optimum.
##
## For a smooth objective with the gradient @code{g} at @var{x}, the largest
## @code{g' * (x - z)} over all @code{z} in the domain is such a bound.  It
## certifies an answer from any solver, provided that the objective is convex.
## On an unbounded domain it may be Inf.
## @var{objective} and the option @code{gradient} are as in @code{amd}.
## @seealso{amd, check_gradient}
## @end deftypefn

function gap = duality_gap (varargin)
  if (nargin < 2)
    print_usage ();
  endif
  gap = __mirroropt__ ("duality_gap", varargin{:});
endfunction

%!demo
%! ## How good is the answer of Octave's qp?
%! Q = hilb (5);
%! x = qp (ones (5, 1) / 5, Q, zeros (5, 1), ones (1, 5), 1, zeros (5, 1), []);
%! gap = duality_gap (objective_quadratic (Q), x, domain_simplex ())

%!assert (duality_gap (objective_quadratic (diag ([1 3])), [0.5 0.5], domain_simplex ()), 0.5, eps)
%!error <Invalid call> duality_gap (@sumsq)

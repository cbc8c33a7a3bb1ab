## -*- texinfo -*-
## @deftypefn  {} {@var{objective} =} penalty_l1 (@var{lambda})
## @deftypefnx {} {@var{objective} =} penalty_l1 (@var{lambda}, @var{centre})
## The objective @code{sum (lambda .* abs (x - centre))}.
##
## It holds coordinates exactly at @var{centre}, which is 0 by default: zeros in
## the lasso, or no trade in a portfolio.  @var{lambda} is not negative.  Each is
## one number or one for each coordinate, and may be given by name.
## @seealso{objective_sum, penalty_ridge, domain_ball}
## @end deftypefn

function objective = penalty_l1 (varargin)
  if (nargin < 1)
    print_usage ();
  endif
  objective = make_penalty ("l1", {"lambda", "centre"}, varargin);
endfunction

%!demo
%! ## The lasso finds the two features that matter.
%! A = randn (100, 8);
%! b = 5 + 2 * A(:,1) - A(:,4) + randn (100, 1) / 2;
%! loss = objective_least_squares (A, b, "intercept", true);
%! mirror_summary (amd (objective_sum (loss, penalty_l1 (20))))

%!test # soft thresholding
%! x = amd (objective_sum (objective_least_squares (eye (3), [3 0.5 -2]), penalty_l1 (1))).x;
%! assert (x, [2; 0; -1], 1e-7);
%! assert (x(2), 0);

%!error <centre> penalty_l1 ([1 2], [1 2 3])
%!error <Invalid call> penalty_l1 ()

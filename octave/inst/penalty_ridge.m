## -*- texinfo -*-
## @deftypefn  {} {@var{objective} =} penalty_ridge (@var{lambda})
## @deftypefnx {} {@var{objective} =} penalty_ridge (@var{lambda}, @var{centre})
## The objective @code{sum (lambda .* (x - centre) .^ 2) / 2}.
##
## @var{lambda} is not negative, and @var{centre} is 0 by default.  Each is one
## number or one for each coordinate, and may be given by name.
## @seealso{objective_sum, penalty_l1}
## @end deftypefn

function objective = penalty_ridge (varargin)
  if (nargin < 1)
    print_usage ();
  endif
  objective = make_penalty ("ridge", {"lambda", "centre"}, varargin);
endfunction

%!demo
%! ## Two equal columns: the ridge shares the weight between them.
%! loss = objective_least_squares ([1 1 0; 0 0 1], [0.8 0.2]);
%! [x, ~] = amd (objective_sum (loss, penalty_ridge (0.01)), [], domain_simplex ())

%!assert (amd (penalty_ridge (2, "centre", [3 -1])).x, [3; -1], 1e-7)
%!error <lambda> penalty_ridge (-1)
%!error <Invalid call> penalty_ridge ()

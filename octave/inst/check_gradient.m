## -*- texinfo -*-
## @deftypefn  {} {@var{check} =} check_gradient (@var{objective}, @var{x}, @var{domain})
## @deftypefnx {} {@var{check} =} check_gradient (@dots{}, "gradient", @var{fun})
## Compare an objective's gradient at @var{x} with finite differences.
##
## The differences never leave the domain.  @var{objective} and the option
## @code{gradient} are as in @code{amd}.  @var{check} has these fields:
##
## @table @asis
## @item @code{coordinate}
## Where the two differ most.
##
## @item @code{gradient}, @code{estimate}
## The objective's entry there, and the finite difference.
##
## @item @code{error}
## Their distance, relative to the largest entry of either.
##
## @item @code{ok}, @code{message}
## Whether they agree as well as finite differences can tell, and the same in
## words.
## @end table
## @seealso{amd, duality_gap}
## @end deftypefn

function check = check_gradient (varargin)
  if (nargin < 2)
    print_usage ();
  endif
  check = __mirroropt__ ("check_gradient", varargin{:});
endfunction

%!demo
%! ## The second entry of this gradient lacks a factor of 3.
%! fun = @(x) deal (x(1) ^ 2 + x(2) ^ 3, [2 * x(1); x(2) ^ 2]);
%! check = check_gradient (fun, [1; 2])

%!assert (check_gradient (@(x) deal (sum (x .^ 3), 3 * x .^ 2), [1 2]).ok)
%!test
%! check = check_gradient (@(x) sum (x .^ 3), [1 2], "gradient", @(x) [3 1] .* x .^ 2);
%! assert ({check.ok, check.coordinate, check.gradient}, {false, 2, 4});
%! assert (check.estimate, 12, 1e-5);

%!error <Invalid call> check_gradient (@sumsq)

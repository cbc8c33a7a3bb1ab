## -*- texinfo -*-
## @deftypefn  {} {@var{x} =} mirror_map (@var{domain}, @var{zeta})
## @deftypefnx {} {@var{x} =} mirror_map (@var{domain}, @var{zeta}, "map", @var{map})
## Take the dual point @var{zeta} into the domain.
##
## By default the map is the paper's: softmax on the simplex, the logistic
## function on a box, the inverse of the barrier's gradient on a ball.
## @var{map} chooses another, as in @code{amd}.
## @seealso{mirror_inverse, bregman, domain_project}
## @end deftypefn

function x = mirror_map (varargin)
  if (nargin < 2)
    print_usage ();
  endif
  x = __mirroropt__ ("mirror_map", varargin{:});
endfunction

%!demo
%! softmax = mirror_map (domain_simplex (), [0 1 2])
%! projection = mirror_map (domain_simplex (), [0 1 2], "map", "projection")

%!assert (mirror_map (domain_simplex (), log ([1 3])), [0.25 0.75], 4 * eps)
%!assert (mirror_map (domain_box (0, 1), [0; log(3)]), [0.5; 0.75], 4 * eps)
%!error <Invalid call> mirror_map (domain_simplex ())

## -*- texinfo -*-
## @deftypefn  {} {@var{zeta} =} mirror_inverse (@var{domain}, @var{x})
## @deftypefnx {} {@var{zeta} =} mirror_inverse (@var{domain}, @var{x}, "map", @var{map})
## A dual point that the mirror map takes to @var{x}.
##
## It is the gradient of the map's potential at @var{x}.  On the simplex, adding
## a constant to @var{zeta} does not change its image.
## @seealso{mirror_map, bregman}
## @end deftypefn

function zeta = mirror_inverse (varargin)
  if (nargin < 2)
    print_usage ();
  endif
  zeta = __mirroropt__ ("mirror_inverse", varargin{:});
endfunction

%!demo
%! ball = domain_ball (1.5, 1);
%! zeta = mirror_inverse (ball, [0.5 -0.2])
%! x = mirror_map (ball, zeta)

%!assert (mirror_inverse (domain_box (0, 1), [0.5 0.75]), [0 log(3)], 4 * eps)
%!error <Invalid call> mirror_inverse (domain_simplex ())

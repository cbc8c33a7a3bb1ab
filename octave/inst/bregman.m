## -*- texinfo -*-
## @deftypefn  {} {@var{divergence} =} bregman (@var{domain}, @var{x}, @var{z})
## @deftypefnx {} {@var{divergence} =} bregman (@dots{}, "map", @var{map})
## The Bregman divergence of @var{x} from @var{z} under the domain's mirror map.
##
## With the map's potential phi, it is
## @code{phi (x) - phi (z) - grad phi (z)' * (x - z)}: the Kullback-Leibler
## divergence on the simplex, and half the squared distance for the map
## @qcode{"projection"}.
## @seealso{mirror_map, mirror_inverse}
## @end deftypefn

function divergence = bregman (varargin)
  if (nargin < 3)
    print_usage ();
  endif
  divergence = __mirroropt__ ("bregman", varargin{:});
endfunction

%!demo
%! ## A vertex is log (d) away from the centre of the simplex.
%! divergence = bregman (domain_simplex (), [1 0 0 0], [1 1 1 1] / 4)

%!assert (bregman (domain_simplex (), [1 0 0 0], [1 1 1 1] / 4), log (4), 4 * eps)
%!assert (bregman (domain_simplex (), [1 0], [0.5 0.5], "map", "projection"), 0.25, eps)
%!error <Invalid call> bregman (domain_simplex (), 1)

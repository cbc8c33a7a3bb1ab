## -*- texinfo -*-
## @deftypefn {} {@var{nearest} =} domain_project (@var{domain}, @var{x})
## The point of the domain that is nearest to @var{x} in the Euclidean norm.
## @seealso{mirror_map, domain_simplex, domain_box, domain_ball}
## @end deftypefn

function nearest = domain_project (varargin)
  if (nargin < 2)
    print_usage ();
  endif
  nearest = __mirroropt__ ("domain_project", varargin{:});
endfunction

%!demo
%! weights = domain_project (domain_simplex (), [0.9 0.4 -0.3])

%!assert (domain_project (domain_simplex (), [0.9 0.4 -0.3]), [0.75 0.25 0], eps)
%!error <takes no options> domain_project (domain_simplex (), 1, "map", "entropy")
%!error <Invalid call> domain_project (domain_simplex ())

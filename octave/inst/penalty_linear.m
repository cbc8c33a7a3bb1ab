## -*- texinfo -*-
## @deftypefn {} {@var{objective} =} penalty_linear (@var{c})
## The objective @code{sum (c .* x)}.
##
## @var{c} is one number, or one for each coordinate.
## @seealso{objective_sum, domain_linear}
## @end deftypefn

function objective = penalty_linear (varargin)
  if (nargin < 1)
    print_usage ();
  endif
  objective = make_penalty ("linear", {"c"}, varargin);
endfunction

%!demo
%! ## A linear program: the cheapest mix with at least 15% protein.
%! price = [0.3 0.9 0.5];
%! protein = [0.08 0.45 0.12];
%! mirror_summary (amd (penalty_linear (price), [],
%!                      domain_linear (protein, 0.15, Inf, domain_simplex ())))

%!assert (amd (penalty_linear ([3 1 2]), [], domain_simplex ()).x, [0; 1; 0], 1e-14)
%!error id=mirroropt:input penalty_linear ([1 NaN])
%!error <Invalid call> penalty_linear ()

## -*- texinfo -*-
## @deftypefn {} {@var{objective} =} penalty_log (@var{lambda})
## The objective @code{-sum (lambda .* log (x))}.
##
## It keeps coordinates positive, as a Dirichlet prior or a risk budget does.
## @var{lambda} is not negative, and is one number or one for each coordinate.  A
## coordinate whose @var{lambda} is 0 is left alone.
## @seealso{objective_sum, penalty_entropy}
## @end deftypefn

function objective = penalty_log (varargin)
  if (nargin < 1)
    print_usage ();
  endif
  objective = make_penalty ("log", {"lambda"}, varargin);
endfunction

%!demo
%! ## Risk parity: each asset adds the same to the variance.
%! covariance = [0.04 0.01 0.05; 0.01 0.09 0.03; 0.05 0.03 0.16];
%! x = amd (objective_sum (objective_quadratic (covariance), penalty_log (1)), [],
%!          domain_box (0, Inf)).x;
%! weights = x / sum (x)
%! contributions = weights .* (covariance * weights)

%!assert (amd (penalty_log ([2 3 5]), [], domain_simplex ()).x, [0.2; 0.3; 0.5], 1e-7)
%!error <lambda> penalty_log (-1)
%!error <Invalid call> penalty_log ()

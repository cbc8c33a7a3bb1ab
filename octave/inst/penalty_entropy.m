## -*- texinfo -*-
## @deftypefn  {} {@var{objective} =} penalty_entropy ()
## @deftypefnx {} {@var{objective} =} penalty_entropy (@var{lambda}, @var{prior})
## The objective @code{sum (lambda .* (x .* log (x ./ prior) - x + prior))}.
##
## This is the Kullback-Leibler divergence of @code{x >= 0} from @var{prior}.
## Both arguments are 1 by default.  Each is one number or one for each
## coordinate, and may be given by name.
## @seealso{objective_sum, penalty_log, domain_linear}
## @end deftypefn

function objective = penalty_entropy (varargin)
  objective = make_penalty ("entropy", {"lambda", "prior"}, varargin);
endfunction

%!demo
%! ## The die of greatest entropy whose mean is 4.5.
%! [chances, ~] = amd (penalty_entropy (), [], domain_linear (1:6, 4.5, 4.5, domain_simplex ()))

%!assert (amd (penalty_entropy ("prior", [1 3]), [], domain_simplex ()).x, [0.25; 0.75], 1e-7)
%!error <prior> penalty_entropy (1, [1 -1])

## -*- texinfo -*-
## @deftypefn  {} {@var{objective} =} objective_sum (@var{term1}, @var{term2}, @dots{})
## @deftypefnx {} {@var{objective} =} objective_sum (@dots{}, "weights", @var{weights})
## The weighted sum of objectives, penalties and functions.
##
## A term is a result of @code{objective_*} or @code{penalty_*}, or a function
## handle as for @code{amd}; a cell array stands for the terms in it.
## @var{weights} are not negative: one number, or one for each term (1).
##
## @example
## @group
## loss = objective_least_squares (A, b);
## lasso = amd (objective_sum (loss, penalty_l1 (0.1)));
## @end group
## @end example
## @seealso{penalty_linear, penalty_ridge, penalty_l1, penalty_entropy,
## penalty_log, mirror_summary}
## @end deftypefn

function objective = objective_sum (varargin)
  if (nargin < 1)
    print_usage ();
  endif
  count = sum (cumprod (! cellfun ("ischar", varargin)));
  objective = struct ("type", "sum", "terms", {flatten(varargin(1:count))}, "weights", []);
  objective = set_arguments (objective, {"weights"}, varargin(count+1:end));
  __mirroropt__ ("check_objective", objective);
endfunction

%!demo
%! ## Return against risk, for a bold investor and a cautious one.
%! risk = objective_quadratic ([0.04 0.01 0.05; 0.01 0.09 0.03; 0.05 0.03 0.16]);
%! loss = penalty_linear (-[0.03 0.06 0.09]);
%! for aversion = [0.5 5]
%!   disp (amd (objective_sum (risk, loss, "weights", [aversion 1]), [], domain_simplex ()).x')
%! endfor

%!test
%! terms = {objective_least_squares(eye (2), [4 0]), @(x) deal(sumsq (x - [0; 4]) / 2, x - [0; 4])};
%! assert (amd (objective_sum (terms{:}, "weights", [3 1])).x, [3; 1], 1e-7);
%! assert (objective_sum (terms), objective_sum (terms{:}));

%!error <weights> objective_sum (penalty_ridge (1), "weights", -1)
%!error <Invalid call> objective_sum ()

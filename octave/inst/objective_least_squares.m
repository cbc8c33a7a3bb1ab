## -*- texinfo -*-
## @deftypefn  {} {@var{objective} =} objective_least_squares (@var{A}, @var{b})
## @deftypefnx {} {@var{objective} =} objective_least_squares (@dots{}, @var{name}, @var{value}, @dots{})
## The objective @code{sum (weights .* (A * x - b) .^ 2) / 2}.
##
## @var{A} is full or sparse.  The options are:
##
## @table @code
## @item weights
## One number, one for each row, or a matrix like @var{b} (1).  A weight of 0
## drops its row.
##
## @item intercept
## True adds a free constant to @code{A * x} (false).  It is never penalised, is
## no part of @code{x}, and comes back as the result's @code{intercept}.
## @end table
##
## A matrix @var{b} holds a problem in each column, and they share the work on
## @var{A}.  In the result, @code{x} and the multipliers then have a column for
## each problem, and @code{value}, @code{gap}, @code{status} and the like an
## entry.  @code{history}, @code{xstar} and @code{monitor} need a single column.
## @seealso{amd, objective_quadratic, objective_sum}
## @end deftypefn

function objective = objective_least_squares (A, b, varargin)
  if (nargin < 2)
    print_usage ();
  endif
  objective = struct ("type", "least_squares", "A", {A}, "b", {b}, "weights", [], "intercept", []);
  if (nargin > 2)
    objective = set_arguments (objective, {"weights", "intercept"}, varargin);
  endif
  __mirroropt__ ("check_objective", objective);
endfunction

%!demo
%! ## Non-negative least squares with two right-hand sides.
%! A = [1 0; 1 1; 1 2];
%! [X, values] = amd (objective_least_squares (A, [1 3; 2 2; 3 1]), [], domain_box (0, Inf))

%!test
%! objective = objective_least_squares ([1 0; 1 1; 1 2], [1 3; 2 2; 3 1]);
%! assert (amd (objective, [], domain_box (0, Inf)).x, [1 2; 1 0], 1e-7);

%!test
%! fit = amd (objective_least_squares ([0; 1; 2], [1 3 99], "weights", [1 2 0], "intercept", true));
%! assert ([fit.intercept, fit.x], [1 2], 1e-7);

%!error id=mirroropt:input objective_least_squares (eye (3), [1 2])
%!error <Invalid call> objective_least_squares (1)

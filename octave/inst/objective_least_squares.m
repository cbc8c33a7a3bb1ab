## -*- texinfo -*-
## @deftypefn {} {@var{objective} =} objective_least_squares (@var{A}, @var{b})
## The objective @code{sumsq (A * x - b) / 2}.
##
## @var{A} is full or sparse.  A matrix @var{b} holds a problem in each column,
## and they share the work on @var{A}.  In the result, @code{x} then has a
## column for each problem, and @code{value}, @code{gap}, @code{iterations} and
## the cell array @code{status} have an entry for each.  The options
## @code{history}, @code{xstar} and @code{monitor} need a single column.
## @seealso{amd, objective_quadratic}
## @end deftypefn

function objective = objective_least_squares (A, b)
  if (nargin < 2)
    print_usage ();
  endif
  objective = struct ("type", "least_squares", "A", {A}, "b", {b});
  __mirroropt__ ("check_objective", objective);
endfunction

%!demo
%! ## Non-negative least squares with two right-hand sides.
%! A = [1 0; 1 1; 1 2];
%! [X, values] = amd (objective_least_squares (A, [1 3; 2 2; 3 1]), [], domain_box (0, Inf))

%!test
%! objective = objective_least_squares ([1 0; 1 1; 1 2], [1 3; 2 2; 3 1]);
%! assert (amd (objective, [], domain_box (0, Inf)).x, [1 2; 1 0], 1e-7);

%!error id=mirroropt:input objective_least_squares (eye (3), [1 2])
%!error <Invalid call> objective_least_squares (1)

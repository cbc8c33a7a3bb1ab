## -*- texinfo -*-
## @deftypefn  {} {@var{objective} =} objective_logistic (@var{X}, @var{y})
## @deftypefnx {} {@var{objective} =} objective_logistic (@dots{}, @var{name}, @var{value}, @dots{})
## The logistic loss @code{mean (log (1 + exp (-y .* (X * x))))}.
##
## @var{X}, full or sparse, has a row for each observation.  The labels @var{y}
## are -1 and 1, 0 and 1, or logical.  The options are:
##
## @table @code
## @item weights
## The weights of the observations in the mean (all equal).
##
## @item intercept
## True adds a free constant to @code{X * x} (false).  It is never penalised, is
## no part of @code{x}, and comes back as the result's @code{intercept}.
## @end table
## @seealso{amd, domain_ball, objective_sum}
## @end deftypefn

function objective = objective_logistic (X, y, varargin)
  if (nargin < 2)
    print_usage ();
  endif
  objective = struct ("type", "logistic", "X", {X}, "y", {y}, "weights", [], "intercept", []);
  if (nargin > 2)
    objective = set_arguments (objective, {"weights", "intercept"}, varargin);
  endif
  __mirroropt__ ("check_objective", objective);
endfunction

%!demo
%! ## An l1 ball leaves out the features that do not matter.
%! X = randn (200, 6);
%! y = X(:,1) - X(:,2) + randn (200, 1) > 0;
%! mirror_summary (amd (objective_logistic (X, y), [], domain_ball (1, 1.5)))

%!assert (amd (objective_logistic (ones (4, 1), [true true true false])).x, log (3), 1e-6)
%!assert (amd (objective_logistic ([1; 1], [1 0], "weights", [3 1])).x, log (3), 1e-6)
%!error id=mirroropt:input objective_logistic (ones (3, 1), [1 2 3])
%!error <Invalid call> objective_logistic (1)

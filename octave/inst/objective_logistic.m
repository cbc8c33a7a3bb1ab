## -*- texinfo -*-
## @deftypefn {} {@var{objective} =} objective_logistic (@var{X}, @var{y})
## The logistic loss @code{mean (log (1 + exp (-y .* (X * x))))}.
##
## @var{X}, full or sparse, has a row for each observation; add a column of ones
## for an intercept.  The labels @var{y} are -1 and 1, 0 and 1, or logical.
## @seealso{amd, domain_ball}
## @end deftypefn

function objective = objective_logistic (X, y)
  if (nargin < 2)
    print_usage ();
  endif
  objective = struct ("type", "logistic", "X", {X}, "y", {y});
  __mirroropt__ ("check_objective", objective);
endfunction

%!demo
%! ## An l1 ball leaves out the features that do not matter.
%! X = randn (200, 6);
%! y = X(:,1) - X(:,2) + randn (200, 1) > 0;
%! mirror_summary (amd (objective_logistic (X, y), [], domain_ball (1, 1.5)))

%!assert (amd (objective_logistic (ones (4, 1), [true true true false])).x, log (3), 1e-6)
%!error id=mirroropt:input objective_logistic (ones (3, 1), [1 2 3])
%!error <Invalid call> objective_logistic (1)

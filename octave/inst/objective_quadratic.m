## -*- texinfo -*-
## @deftypefn  {} {@var{objective} =} objective_quadratic (@var{Q})
## @deftypefnx {} {@var{objective} =} objective_quadratic (@var{Q}, @var{c})
## The objective @code{x' * Q * x / 2 + c' * x}.
##
## @var{Q} is symmetric and positive semidefinite, full or sparse.  @var{c} is
## a vector, or one number for all coordinates (0).
## @seealso{amd, objective_least_squares}
## @end deftypefn

function objective = objective_quadratic (Q, varargin)
  if (nargin < 1)
    print_usage ();
  endif
  objective = struct ("type", "quadratic", "Q", {Q}, "c", []);
  if (nargin > 1)
    objective = set_arguments (objective, {"c"}, varargin);
  endif
  __mirroropt__ ("check_objective", objective);
endfunction

%!demo
%! ## The long-only portfolio of least variance.
%! covariance = [0.04 0.01 0.05; 0.01 0.09 0.03; 0.05 0.03 0.16];
%! [weights, ~] = amd (objective_quadratic (covariance), [], domain_simplex ())

%!test
%! Q = [2 1; 1 3];
%! assert (amd (objective_quadratic (Q, [1 -1])).x, -Q \ [1; -1], 1e-7);

%!assert (objective_quadratic (1, "c", 2), objective_quadratic (1, 2))
%!error <symmetric> objective_quadratic ([1 2; 0 1])
%!error <Invalid call> objective_quadratic ()

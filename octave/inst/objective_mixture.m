## -*- texinfo -*-
## @deftypefn  {} {@var{objective} =} objective_mixture (@var{L})
## @deftypefnx {} {@var{objective} =} objective_mixture (@var{L}, @var{name}, @var{value}, @dots{})
## The negative log-likelihood of mixture proportions, @code{-w' * log (L * x)}.
##
## @code{L(i,j)} is the likelihood of observation i under component j;
## @var{L} is full or sparse.  The options are:
##
## @table @code
## @item weights
## The weights @code{w} of the observations, which are scaled to sum to 1
## (all equal).
##
## @item log
## True if @var{L} holds logarithms, which may be too small to exponentiate
## (false).
## @end table
## @seealso{amd, domain_simplex}
## @end deftypefn

function objective = objective_mixture (L, varargin)
  if (nargin < 1)
    print_usage ();
  endif
  objective = struct ("type", "mixture", "L", {L}, "weights", [], "log", []);
  if (nargin > 1)
    objective = set_arguments (objective, {"weights", "log"}, varargin);
  endif
  __mirroropt__ ("check_objective", objective);
endfunction

%!demo
%! ## Data from two normal components, fitted with five candidates.
%! data = [randn(300, 1) - 2; randn(700, 1) + 2];
%! log_density = -(data - (-4:2:4)) .^ 2 / 2;
%! [proportions, ~] = amd (objective_mixture (log_density, "log", true), [], domain_simplex ())

%!test
%! objective = objective_mixture (eye (3), "weights", [2 3 5]);
%! assert (amd (objective, [], domain_simplex ()).x, [0.2; 0.3; 0.5], 1e-7);

%!error id=mirroropt:input objective_mixture ([1 -1; 1 1])
%!error <Invalid call> objective_mixture ()

## -*- texinfo -*-
## @deftypefn {} {@var{objective} =} objective_design (@var{X})
## The D-optimal design criterion @code{-log (det (X' * diag (x) * X))}.
##
## Each row of @var{X} is a candidate experiment, and @code{x} is the share of
## runs that it gets.  @var{X} must have full column rank.
## @seealso{amd, domain_simplex}
## @end deftypefn

function objective = objective_design (X)
  if (nargin < 1)
    print_usage ();
  endif
  objective = struct ("type", "design", "X", {X});
  __mirroropt__ ("check_objective", objective);
endfunction

%!demo
%! ## To fit a parabola on [-1, 1], measure at both ends and in the middle.
%! t = linspace (-1, 1, 21)';
%! fit = amd (objective_design (t .^ (0:2)), [], domain_simplex ());
%! mirror_summary (fit, cellstr (num2str (t, "t = %4.1f")))

%!test
%! objective = objective_design ((-1:0.5:1)' .^ (0:2));
%! assert (amd (objective, [], domain_simplex ()).x, [1; 0; 1; 0; 1] / 3, 1e-6);

%!error <rank> amd (objective_design (ones (4, 2)), [], domain_simplex ())
%!error <Invalid call> objective_design ()

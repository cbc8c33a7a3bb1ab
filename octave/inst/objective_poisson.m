## -*- texinfo -*-
## @deftypefn {} {@var{objective} =} objective_poisson (@var{A}, @var{b})
## The Poisson loss @code{sum (A * x - b .* log (A * x))}.
##
## It fits counts @var{b} with the means @code{A * x}, as in emission
## tomography and deblurring.  @var{A} is non-negative, full or sparse.
## @seealso{amd, domain_box}
## @end deftypefn

function objective = objective_poisson (A, b)
  if (nargin < 2)
    print_usage ();
  endif
  objective = struct ("type", "poisson", "A", {A}, "b", {b});
  __mirroropt__ ("check_objective", objective);
endfunction

%!demo
%! ## Two point sources, recovered from blurred counts.
%! blur = exp (-((1:30)' - (1:30)) .^ 2 / 8);
%! counts = randp (blur(:,[10 16]) * [900; 400]);
%! mirror_summary (amd (objective_poisson (blur, counts), [], domain_box (0, Inf)))

%!assert (amd (objective_poisson ([1; 3], [2; 10]), [], domain_box (0, Inf)).x, 3, 1e-6)
%!error id=mirroropt:input objective_poisson (eye (2), [1 -1])
%!error <Invalid call> objective_poisson (1)

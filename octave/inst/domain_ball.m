## -*- texinfo -*-
## @deftypefn {} {@var{domain} =} domain_ball (@var{p}, @var{radius})
## The points with @code{norm (x, p) <= radius}, for any @var{p} from 1 to Inf.
##
## Its maps are @qcode{"barrier"} (the paper's, for 1 < @var{p} <= 2) and
## @qcode{"projection"}.
## @seealso{amd, objective_logistic, domain_project}
## @end deftypefn

function domain = domain_ball (p, radius)
  if (nargin < 2)
    print_usage ();
  endif
  domain = struct ("type", "ball", "p", {p}, "radius", {radius});
  __mirroropt__ ("check_domain", domain);
endfunction

%!demo
%! ## The nearest point to (2, 1, 0.2) in four balls; the l1 ball gives zeros.
%! distance = objective_least_squares (eye (3), [2 1 0.2]);
%! for p = [1 1.5 2 Inf]
%!   printf ("p = %3g: %s\n", p, num2str (amd (distance, [], domain_ball (p, 1)).x', "%8.4f"));
%! endfor

%!assert (domain_project (domain_ball (2, 1), [3 4]), [0.6 0.8], 1e-14)
%!error id=mirroropt:input domain_ball (0.5, 1)
%!error <Invalid call> domain_ball (2)

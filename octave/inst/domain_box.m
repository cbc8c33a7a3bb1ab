## -*- texinfo -*-
## @deftypefn {} {@var{domain} =} domain_box (@var{lower}, @var{upper})
## The points with @code{lower <= x <= upper}.
##
## Each bound is one number, or one for each coordinate.  Bounds may be
## infinite (@code{[]} is no bound), and equal bounds fix a coordinate.
##
## Its maps are @qcode{"entropy"} (the logistic function, the paper's) and
## @qcode{"projection"}.
## @seealso{amd, domain_simplex, domain_project}
## @end deftypefn

function domain = domain_box (lower, upper)
  if (nargin < 2)
    print_usage ();
  endif
  domain = struct ("type", "box", "lower", {lower}, "upper", {upper});
  __mirroropt__ ("check_domain", domain);
endfunction

%!demo
%! ## The first coordinate is non-negative, the second free, the third fixed.
%! domain = domain_box ([0 -Inf 2], [Inf Inf 2]);
%! [x, value] = amd (objective_least_squares (eye (3), [-1 -1 -1]), [], domain)

%!assert (domain_project (domain_box ([0 -Inf 2], [Inf Inf 2]), [-1 -1 -1]), [0 -1 2])
%!error id=mirroropt:input domain_box (1, 0)
%!error <Invalid call> domain_box (0)

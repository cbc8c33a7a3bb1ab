## -*- texinfo -*-
## @deftypefn  {} {@var{domain} =} domain_linear (@var{A}, @var{lower}, @var{upper}, @var{within})
## @deftypefnx {} {@var{domain} =} domain_linear (@var{A}, @var{name}, @var{value}, @dots{})
## The points of @var{within} with @code{lower <= A * x <= upper}.
##
## @var{A} is full or sparse, in any units; a vector is one row.
##
## @table @code
## @item lower
## One number, or one for each row (-Inf).
##
## @item upper
## Likewise (Inf).  Equal limits make an equation.
##
## @item within
## Any domain but a custom one (@code{domain_euclidean ()}).  A sum belongs
## here, where it costs less than a row of @var{A}.
## @end table
##
## The answer meets the bounds exactly and the rows to rounding, whatever its
## status.  Its @code{multipliers.linear} has an entry for each row.  An empty set
## is an error that names the rows in conflict.
##
## Give many rows as a sparse matrix.  Their factor may take up to 1 GB.  The limit
## is 5000 rows within a round ball, under the entropy map, or if
## @code{mirror_about} reports no CHOLMOD.  A row with one entry becomes a bound,
## and does not count.
##
## Its maps are @qcode{"projection"} and, within a simplex or a box,
## @qcode{"entropy"}.
## @seealso{amd, domain_simplex, domain_box, domain_product}
## @end deftypefn

function domain = domain_linear (A, varargin)
  if (nargin < 1)
    print_usage ();
  endif
  domain = struct ("type", "linear", "A", {A}, "lower", [], "upper", [], "within", []);
  domain = set_arguments (domain, {"lower", "upper", "within"}, varargin);
  __mirroropt__ ("check_domain", domain);
endfunction

%!demo
%! ## The least variance with a return of 7% and at most 60% in the last two assets.
%! covariance = [0.04 0.01 0.05; 0.01 0.09 0.03; 0.05 0.03 0.16];
%! limits = domain_linear ([0.05 0.06 0.11; 0 1 1], [0.07 -Inf], [Inf 0.6], domain_simplex ());
%! fit = amd (objective_quadratic (covariance), [], limits);
%! mirror_summary (fit, {"bonds", "property", "shares"}, "rows", {"return", "risky"})

%!assert (domain_project (domain_linear ([1 1], "upper", 1), [2 1]), [1 0], 1e-14)
%!assert (domain_project (domain_linear ([1 -1 0], 0, 0, domain_simplex ()), [1 0 0]), [1 1 0] / 2,
%!        1e-14)
%!error id=mirroropt:input domain_linear (eye (2), [1 2 3])
%!error <Invalid call> domain_linear ()

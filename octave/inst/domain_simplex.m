## -*- texinfo -*-
## @deftypefn  {} {@var{domain} =} domain_simplex ()
## @deftypefnx {} {@var{domain} =} domain_simplex (@var{name}, @var{value}, @dots{})
## @deftypefnx {} {@var{domain} =} domain_simplex (@var{total}, @var{lower}, @var{upper})
## Weights with a given sum, within bounds.
##
## @table @code
## @item total
## The sum of the weights (1), or its range as @code{[least, most]}.
##
## @item lower
## The lower bounds: one number, or one for each weight (0).  @code{[]} leaves
## this default, whereas in @code{qp} it means no bound: write -Inf for that.
##
## @item upper
## The upper bounds, likewise (Inf).
## @end table
##
## Its maps are @qcode{"entropy"} (softmax, the paper's) and
## @qcode{"projection"}.  Bounds that leave no point are an error.
## @seealso{amd, domain_box, domain_linear, domain_product}
## @end deftypefn

function domain = domain_simplex (varargin)
  domain = struct ("type", "simplex", "total", [], "lower", [], "upper", []);
  if (nargin > 0)
    domain = set_arguments (domain, {"total", "lower", "upper"}, varargin);
    __mirroropt__ ("check_domain", domain);
  endif
endfunction

%!demo
%! ## The cheapest mix in which nothing has more than 40%.
%! costs = objective_quadratic (zeros (4), [4 1 3 2]);
%! [weights, cost] = amd (costs, [], domain_simplex ("upper", 0.4))

%!assert (domain_project (domain_simplex (), [2 0 0]), [1 0 0])
%!assert (domain_project (domain_simplex ("Upper", 0.5), [2 0 0]), [0.5 0.25 0.25], eps)
%!assert (domain_project (domain_simplex (0, -1, 1), [5 0 -5]), [1 0 -1], eps)
%!assert (domain_project (domain_simplex ([0 1]), [0.25 -1 0.5]), [0.25 0 0.5], eps)
%!assert (domain_project (domain_simplex (1, []), [3 -1]), [1 0])
%!assert (domain_project (domain_simplex (1, -Inf), [3 -1]), [2.5 -1.5], 1e-14)
%!error id=mirroropt:input domain_simplex ("upper", [0.2 0.2])

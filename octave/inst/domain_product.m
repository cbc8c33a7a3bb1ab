## -*- texinfo -*-
## @deftypefn {} {@var{domain} =} domain_product (@var{domains}, @var{blocks})
## Blocks of coordinates, each in a domain of its own.
##
## @var{blocks} gives each coordinate's block, as whole numbers from 1 in any
## order.  @var{domains} is one domain for every block, or a cell array with one
## for each; none may be custom.  A block's bounds go with its coordinates in the
## order in which they stand in @code{x}.
## @seealso{amd, domain_simplex, domain_linear}
## @end deftypefn

function domain = domain_product (domains, blocks)
  if (nargin < 2)
    print_usage ();
  elseif (isstruct (domains) && ! isscalar (domains))
    domains = num2cell (domains);
  endif
  domain = struct ("type", "product", "domains", {domains}, "blocks", {blocks});
  __mirroropt__ ("check_domain", domain);
endfunction

%!demo
%! ## The nearest matrix whose rows are probabilities.
%! P = [0.9 0.3 -0.1; 0.2 0.2 0.2; 0 1.4 0.1];
%! stochastic = domain_project (domain_product (domain_simplex (), repmat ((1:3)', 1, 3)), P)

%!test
%! domain = domain_product ({domain_simplex(), domain_ball(2, 1)}, [1 2 1 2]);
%! assert (domain_project (domain, [1 3 0.5 4]), [0.75 0.6 0.25 0.8], 1e-14);

%!assert (domain_project (domain_product ([domain_simplex(), domain_simplex(2)], [2 1]), [0 0]),
%!        [2 1])
%!error <blocks> domain_product (domain_simplex (), [1 1.5])
%!error <Invalid call> domain_product (domain_simplex ())

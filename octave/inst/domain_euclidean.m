## -*- texinfo -*-
## @deftypefn {} {@var{domain} =} domain_euclidean ()
## The whole space: no constraint.
##
## The mirror map is the identity, so @code{md} is gradient descent and
## @code{amd} is Nesterov's method.  The gap is finite only where the objective
## allows a proof, as least squares and anything with a ridge do.
## @seealso{amd, domain_box}
## @end deftypefn

function domain = domain_euclidean ()
  domain = struct ("type", "euclidean");
endfunction

%!demo
%! [x, value] = amd (objective_quadratic ([2 1; 1 3], [-3; -4]), [], domain_euclidean ())

%!assert (mirror_map (domain_euclidean (), [3 -4]), [3 -4])

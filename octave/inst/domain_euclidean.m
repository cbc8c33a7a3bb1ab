## -*- texinfo -*-
## @deftypefn {} {@var{domain} =} domain_euclidean ()
## The whole space: no constraint.
##
## The mirror map is the identity, so @code{md} is gradient descent and
## @code{amd} is Nesterov's method.  There is no finite gap, and convergence is
## judged on the gradient.
## @seealso{amd, domain_box}
## @end deftypefn

function domain = domain_euclidean ()
  domain = struct ("type", "euclidean");
endfunction

%!demo
%! [x, value] = amd (objective_quadratic ([2 1; 1 3], [-3; -4]), [], domain_euclidean ())

%!assert (mirror_map (domain_euclidean (), [3 -4]), [3 -4])

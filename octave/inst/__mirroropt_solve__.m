## -*- texinfo -*-
## @deftypefn {} {[@var{first}, @var{value}, @var{fit}] =} __mirroropt_solve__ (@var{method}, @var{outputs}, @var{given})
## Internal: run a solver on the arguments @var{given}.  @var{first} is the whole
## result for a caller with one output, and the point for one with several.
## @end deftypefn

function [first, value, fit] = __mirroropt_solve__ (method, outputs, given)
  first = fit = __mirroropt__ (method, given{:});
  value = fit.value;
  if (outputs > 1)
    first = fit.x;
  endif
endfunction

%!assert (__mirroropt_solve__ ("md", 1, {objective_quadratic(2, -2)}).x, 1, 1e-7)
%!assert (__mirroropt_solve__ ("md", 2, {objective_quadratic(2, -2)}), 1, 1e-7)

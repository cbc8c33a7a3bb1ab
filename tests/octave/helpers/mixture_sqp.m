## The least -mean (log (Lx)) on the simplex, by Octave's sqp, which in Octave 11 fails unless
## the same coordinates have finite lower and upper bounds.

function [x, value] = mixture_sqp (L)
  d = columns (L);
  objective = {@(x) -mean(log (L * x)), @(x) -mean(L ./ (L * x))'};
  total = {@(x) sum(x) - 1, @(x) ones(1, d)};
  [x, value] = sqp (ones (d, 1) / d, objective, total, [], zeros (d, 1), ones (d, 1), 1000, 1e-12);
endfunction

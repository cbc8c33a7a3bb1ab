## The least |Ax - b| on the simplex, by Octave's lsqnonneg.  On the simplex Ax - b = (A - b 1')x,
## and the non-negative u with the least |(A - b 1')u|^2 + (sum (u) - 1)^2 is a multiple of that x.

function [x, value] = simplex_nnls (A, b)
  warning ("off", "lsqnonneg:nonunique", "local");
  C = (A - b) / norm (A - b, "fro");
  x = lsqnonneg ([C; ones(1, columns (A))], [zeros(rows (A), 1); 1]);
  x /= sum (x);
  value = sumsq (A * x - b) / 2;
endfunction

## Logistic regression with labels -1 and 1 on an lp ball, 1 < p < Inf, by Octave's sqp.

function [x, value] = logistic_sqp (X, y, p, radius)
  Z = y .* X;
  objective = {@(x) mean(log1p (exp (-Z * x))), @(x) -mean(Z ./ (1 + exp (Z * x)))'};
  inside = {@(x) radius - norm(x, p), @(x) -(sign (x) .* (abs (x) / norm (x, p)) .^ (p - 1))'};
  start = mean (Z)';
  [x, value] = sqp (start * radius / norm (start, p) / 2, objective, [], inside, [], [], 500, 1e-12);
endfunction

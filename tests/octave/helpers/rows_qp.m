## The least x'Qx/2 + c'x with LOW <= Ax <= HIGH and bounds, by Octave's own active-set solver.

function [x, value] = rows_qp (Q, c, A, low, high, lower = -Inf, upper = Inf)
  d = rows (Q);
  each_row = ones (rows (A), 1);
  scale = max (abs ([Q(:); c(:)]));
  [x, value, info] = qp (zeros (d, 1), full (Q) / scale, c(:) .* ones (d, 1) / scale, [], [],
                         lower(:) .* ones (d, 1), upper(:) .* ones (d, 1), low(:) .* each_row,
                         full (A), high(:) .* each_row, struct ("MaxIter", 5000, "TolX", 1e-11));
  assert (info.info, 0);
  value *= scale;
endfunction

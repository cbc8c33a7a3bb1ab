## The least x'Qx/2 + c'x with sum (x) = 1 and bounds, by Octave's own active-set solver.

function [x, value] = simplex_qp (Q, c = zeros (rows (Q), 1), lower = 0, upper = Inf)
  e = ones (rows (Q), 1);
  scale = max (abs (Q(:)));
  [x, value, info] = qp (e / numel (e), Q / scale, c / scale, e', 1, lower .* e, upper .* e,
                         struct ("MaxIter", 2000));
  assert (info.info, 0);
  value *= scale;
endfunction

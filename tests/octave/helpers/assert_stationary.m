## The optimality conditions on a polytope, which prove a convex problem solved: the multipliers
## balance the gradient, and each has the sign of a limit that is met.

function assert_stationary (fit, set, gradient)
  linear = fit.multipliers.linear(:);
  bounds = fit.multipliers.bounds(:);
  if (isempty (bounds))
    bounds = zeros (size (fit.x));
  endif
  balance = gradient + set.A' * linear + bounds + sum (fit.multipliers.total);
  assert (norm (balance, Inf), 0, 1e-6 * max (norm (gradient, Inf), 1e-3));
  unused = @(y, at, low, high) sum (abs (y .* merge (y > 0, high - at, at - low))(y != 0));
  slack = unused (linear, set.A * fit.x, set.low, set.high) ...
          + unused (bounds, fit.x, set.least, set.most);
  assert (slack, 0, 1e-7 * max (abs (fit.value), 1e-3));
endfunction

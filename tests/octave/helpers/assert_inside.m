## X meets the polytope's bounds exactly, and each row to the rounding of its own terms or, where
## those vanish, to that of the well-scaled problem.

function assert_inside (x, set)
  rounding = 1024 * eps;
  terms = abs (set.A) * abs (x);
  vanishing = rounding * abs (set.A) * set.unit;
  allowed = merge (terms > vanishing, rounding * terms, vanishing);
  excess = max (set.low - set.A * x, set.A * x - set.high);
  assert (all (x >= set.least & x <= set.most));
  assert (all (excess <= allowed), "a row is off by %g roundings", max (excess ./ allowed));
  if (! isempty (set.total))
    assert (sum (x), set.total, -rounding);
  endif
endfunction

## The points with LOW <= Ax <= HIGH and LEAST <= x <= MOST, and with a sum of TOTAL if given.
## The field "unit" is the size of each coordinate in a well-scaled statement of the problem.

function set = polytope (A, low, high = Inf, least = -Inf, most = Inf, total = [])
  if (! isempty (total))
    within = domain_simplex (total, least, most);
  elseif (any (isfinite ([least(:); most(:)])))
    within = domain_box (least, most);
  else
    within = domain_euclidean ();
  endif
  set = struct ("A", A, "low", low(:), "high", high(:), "least", least(:), "most", most(:),
                "total", total, "unit", ones (columns (A), 1),
                "domain", domain_linear (A, low, high, within));
endfunction

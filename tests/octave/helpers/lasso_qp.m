## The least x'Qx/2 + c'x + sum (LAMBDA .* abs (x - CENTRE)), by its dual.  Q is definite.

function x = lasso_qp (Q, c, lambda, centre = 0)
  inverse = inv (Q);
  inverse = (inverse + inverse') / 2;
  slopes = rows_qp (inverse, inverse * c + centre, ones (1, rows (Q)), -Inf, Inf, -lambda, lambda);
  x = -Q \ (c + slopes);
endfunction

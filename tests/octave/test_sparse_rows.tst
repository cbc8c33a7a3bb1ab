## Many sparse rows, under each objective and penalty.

%!function x = pool_adjacent_violators (y)
%!  sums = counts = zeros (size (y));
%!  k = 0;
%!  for entry = y'
%!    k++;
%!    sums(k) = entry;
%!    counts(k) = 1;
%!    while (k > 1 && sums(k-1) / counts(k-1) > sums(k) / counts(k))
%!      k--;
%!      sums(k) += sums(k+1);
%!      counts(k) += counts(k+1);
%!    endwhile
%!  endfor
%!  x = repelem (sums(1:k) ./ counts(1:k), counts(1:k));
%!endfunction

%!function isotonic (n)
%!  seed (n);
%!  y = sqrt ((1:n)' / n) + 0.2 * randn (n, 1);
%!  pooled = pool_adjacent_violators (y);
%!  set = polytope (diff (speye (n)), 0);
%!  for objective = {penalty_ridge(1, y), objective_least_squares(speye (n), y)}
%!    fit = solved_on (objective{1}, set);
%!    assert_stationary (fit, set, fit.x - y);
%!    assert (fit.x, pooled, 1e-6);
%!    assert (fit.multipliers.linear(:), cumsum (pooled - y)(1:n-1), 1e-5);
%!  endfor
%!endfunction

## 299 rows on 100 coordinates: neighbours differ little, and sums of three stay near their values
## at a constant x.
%!function set = banded (level, varargin)
%!  A = [diff(speye (100)); sparse(repmat ((1:200)', 3, 1), randi (100, 600, 1), randn (600, 1),
%!                                 200, 100)];
%!  image = level * full (sum (A, 2));
%!  room = level * (0.1 + 0.5 * rand (299, 1));
%!  set = polytope (A, image - room, image + merge (rand (299, 1) < 0.5, Inf, room), varargin{:});
%!  set.unit *= level;
%!endfunction

%!function held_back (fit, set, gradient)
%!  assert_stationary (fit, set, gradient);
%!  assert (nnz (fit.multipliers.linear) >= 10);
%!endfunction

%!test # isotonic regression pools adjacent violators
%! isotonic (400);

%!testif ; has_cholmod ()
%! isotonic (8000);

%!test # convex regression matches qp
%! seed (1);
%! n = 60;
%! y = 3 * abs ((1:n)' / n - 0.4) + 0.2 * randn (n, 1);
%! set = polytope (diff (speye (n), 2), 0);
%! fit = solved_on (penalty_ridge (1, y), set);
%! assert_stationary (fit, set, fit.x - y);
%! assert (fit.x, rows_qp (eye (n), -y, set.A, 0, Inf), 1e-6);

## Each point has a height and two slopes that are not negative, and its plane lies above the
## others.
%!test # concave regression in two variables
%! seed (1);
%! n = 16;
%! at = [ones(n, 1), 1 + 9 * rand(n, 2)];
%! y = log (at(:, 2)) + sqrt (at(:, 3)) + 0.5 * randn (n, 1);
%! planes = @(of, point) sparse (repmat ((1:numel (of))', 1, 3), 3 * of - [2 1 0], at(point, :));
%! A = planes ((1:n)', 1:n);
%! [of, point] = find (! eye (n));
%! set = polytope (planes (of, point) - A(point, :), 0, Inf, repmat ([-Inf; 0; 0], n, 1));
%! fit = solved_on (objective_least_squares (A, y), set);
%! assert_stationary (fit, set, A' * (A * fit.x - y));

## The variables are every unit's weights, and then every unit's fitted values.
%!test # synthetic controls may have their fits as variables and their bounds as rows
%! seed (1);
%! units = 4;
%! periods = 12;
%! for donors = [8 30]
%!   panels = arrayfun (@(~) cumsum (randn (periods, donors)), 1:units, "UniformOutput", false);
%!   treated = cumsum (randn (periods, units));
%!   treated(:, 1) = mean (panels{1}(:, 1:3), 2);
%!   n = units * donors;
%!   m = units * periods;
%!   A = [kron(speye (units), ones (1, donors)), sparse(units, m)
%!        blkdiag(panels{:}), -speye(m)
%!        speye(n, n + m)];
%!   set = polytope (A, repelem ([1 0 0], [units m n]), repelem ([1 0 Inf], [units m n]));
%!   Q = blkdiag (sparse (n, n), speye (m));
%!   c = [zeros(n, 1); -treated(:)];
%!   fit = solved_on (objective_quadratic (Q, c), set);
%!   assert_stationary (fit, set, Q * fit.x + c);
%!   assert (min (fit.x(1:n)) >= 0);
%!   ## qp does not finish where the weights are not unique.
%!   for k = 1:units * (donors < periods)
%!     P = panels{k};
%!     weights = rows_qp (P' * P, -P' * treated(:, k), ones (1, donors), 1, 1, 0);
%!     assert (fit.x(n + (k - 1) * periods + (1:periods)), P * weights, 1e-5);
%!   endfor
%! endfor

%!test # rows with one entry are exact, and keep their multipliers as rows
%! A = sparse (1:6, [1 2 3 3 4 5], [2 1 -4 1 8 0.5]);
%! set = polytope (A, [0 0 -4 -Inf 16 -Inf], [2 1 Inf 3 16 3], -Inf, 5);
%! fit = solved_on (penalty_ridge (1, [-2 0.3 4 1 7]), set);
%! assert (fit.x, [0; 0.3; 1; 2; 5], [0; 1e-7; 0; 0; 0]);
%! assert (fit.multipliers.linear(:), [-1; 0; -0.75; 0; -0.125; 0], 1e-7);
%! assert (fit.multipliers.bounds(:), [0; 0; 0; 0; 2], 1e-7);

%!test # a logistic loss is minimised under hundreds of rows
%! seed (1);
%! X = randn (400, 100);
%! y = 2 * (rand (400, 1) < 1 ./ (1 + exp (-0.3 * X * randn (100, 1) - 1))) - 1;
%! set = banded (0.1);
%! for intercept = [false true]
%!   fit = solved_on (objective_logistic (X, y, "intercept", intercept), set);
%!   derivatives = -y ./ (1 + exp (y .* (X * fit.x + sum (fit.intercept)))) / 400;
%!   held_back (fit, set, X' * derivatives);
%! endfor
%! assert (sum (derivatives), 0, 1e-7);

%!test # so is a Poisson loss
%! seed (2);
%! A = sparse (rand (300, 100) .* (rand (300, 100) < 0.1)) + repmat (speye (100), 3, 1);
%! counts = round (A * (-5 * log (rand (100, 1))) .* (0.5 + rand (300, 1)));
%! set = banded (5, 0);
%! fit = solved_on (objective_poisson (A, counts), set);
%! held_back (fit, set, A' * (1 - counts ./ (A * fit.x)));

%!test # so is a mixture
%! seed (3);
%! L = exp (-(randn (500, 1) + 3 * (rand (500, 1) < 0.5) - 2 - linspace (-4, 4, 100)) .^ 2 / 2);
%! set = banded (0.01, 0, Inf, 1);
%! fit = solved_on (objective_mixture (L), set);
%! held_back (fit, set, -mean (L ./ (L * fit.x))');

%!test # so is weighted least squares with an intercept
%! seed (4);
%! A = 2 + randn (200, 100);
%! b = A * randn (100, 1) + 50;
%! weights = rand (200, 1);
%! set = banded (1);
%! fit = solved_on (objective_least_squares (A, b, "weights", weights, "intercept", true), set);
%! assert (fit.intercept, weights' * (b - A * fit.x) / sum (weights), 1e-7);
%! held_back (fit, set, A' * (weights .* (A * fit.x + fit.intercept - b)));

%!test # so is an l1 penalty, with exact ties
%! seed (5);
%! y = 1 + randn (100, 1);
%! set = banded (1);
%! fit = solved_on (objective_sum (penalty_ridge (1, y), penalty_l1 (0.5, 1)), set);
%! wanted = y - fit.x - set.A' * fit.multipliers.linear(:);
%! tied = fit.x == 1;
%! subgradient = merge (tied, min (max (wanted, -0.5), 0.5), 0.5 * sign (fit.x - 1));
%! held_back (fit, set, fit.x - y + subgradient);
%! assert (nnz (tied) >= 10);

%!test # so is an entropy
%! seed (6);
%! prior = -log (rand (100, 1)) / 100;
%! for set = [banded(0.01, 0), banded(0.01, 0, Inf, 1)]
%!   fit = solved_on (penalty_entropy (2, prior), set);
%!   held_back (fit, set, 2 * log (fit.x ./ prior));
%! endfor

%!test # so is a logarithm
%! seed (7);
%! weights = -log (rand (100, 1));
%! set = banded (0.01, 0, Inf, 1);
%! fit = solved_on (penalty_log (weights), set);
%! held_back (fit, set, -weights ./ fit.x);
%! set = banded (1, 0);
%! fit = solved_on (objective_sum (penalty_log (weights), penalty_linear (1)), set);
%! held_back (fit, set, 1 - weights ./ fit.x);

## Optimal transport between two histograms: the cheapest plan, and one smoothed by entropy.

pkg load mirroropt

from = linspace (0, 1, 12)';
to = linspace (0, 1, 15)';
supply = exp (-(from - 0.3) .^ 2 / 0.05);
supply /= sum (supply);
demand = exp (-(to - 0.7) .^ 2 / 0.1);
demand /= sum (demand);
cost = (from - to') .^ 2;

## The plan is a matrix, whose rows sum to the supply and whose columns to the demand.
sums = [kron(ones (1, 15), speye (12)); kron(speye (15), ones (1, 12))];
plans = domain_linear (sums, [supply; demand], [supply; demand], domain_box (0, Inf));
start = supply * demand';

cheapest = amd (penalty_linear (cost(:)), start, plans);
blur = 0.02;
smoothed = amd (objective_sum (penalty_linear (cost(:)), penalty_entropy (blur)), start, plans);

for choice = {"Cheapest", cheapest.x; "Smoothed", smoothed.x}'
  [name, plan] = choice{:};
  printf ("%s plan: cost %.5f, %d of %d routes carry more than 1e-6\n",
          name, cost(:)' * plan(:), nnz (plan > 1e-6), numel (plan));
endfor

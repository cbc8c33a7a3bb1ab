## Weights that make a control group resemble the treated: exactly, and within bands.

pkg load mirroropt
randn ("state", 1);

## The treated are older and richer, which raises their outcome.  The treatment itself adds 2.
names = {"age", "income", "urban"};
people = [45 + 12 * randn(2000, 1), exp(3 + randn (2000, 1) / 2), randn(2000, 1) > 0];
treated = people * [0.04; 0.03; 0.02] + randn (2000, 1) > 3.2;
outcome = people * [0.1; 0.2; 1] + 2 * treated + randn (2000, 1);
controls = people(! treated,:);
targets = mean (people(treated,:))';

## Entropy balancing: the most even weights under which the controls have the means of the treated.
exact = amd (penalty_entropy (), [],
             domain_linear (controls', targets, targets, domain_simplex ()));

## A tenth of a standard deviation of slack leaves the weights more even.
slack = 0.1 * std (controls)';
bands = domain_linear (controls', targets - slack, targets + slack, domain_simplex ());
banded = amd (penalty_entropy (), [], bands);

mirror_summary (banded, "rows", names, "top", 3);
even = ones (rows (controls), 1) / rows (controls);
for choice = {"none", even; "exact", exact.x; "bands", banded.x}'
  [name, weights] = choice{:};
  printf ("Balance %-5s  effect %.2f, effective controls %4.0f\n", name,
          mean (outcome(treated)) - weights' * outcome(! treated), 1 / sumsq (weights));
endfor

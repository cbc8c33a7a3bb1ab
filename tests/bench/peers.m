% Time to an answer beside Octave's qp, measured as in peers.R.
pkg load mirroropt

function x = ours (Q)
  fit = amd (objective_quadratic (Q), [], domain_simplex ());
  assert (fit.converged);
  x = fit.x;
end

function x = with_qp (Q)
  d = rows (Q);
  x = qp (ones (d, 1) / d, Q, zeros (d, 1), ones (1, d), 1, zeros (d, 1), [], ...
          optimset ("MaxIter", 10 * d));
end

function row = measure (solve, Q)
  seconds = [];
  while numel (seconds) < 201 && sum (seconds) < 0.5
    began = tic ();
    x = solve (Q);
    seconds(end + 1) = toc (began);
  end
  row = [median(seconds), x' * Q * x - min(Q * x)];
end

for seed = 1:3
  randn ("state", seed);
  B = randn (400);
  runs(:, :, seed) = [measure(@ours, B' * B); measure(@with_qp, B' * B)];
end
medians = median (runs, 3);
names = {"mirroropt", "qp"};
for k = 1:2
  printf ("%-14s %-21s %10.3f ms %9.2f x ours  gap %.1e\n", "octave", names{k}, ...
          1e3 * medians(k, 1), medians(k, 1) / medians(1, 1), medians(k, 2));
end

## Synthetic-control weights on simulated data: the mix of 30 regions that tracks a 31st.

pkg load mirroropt
randn ("state", 1);

trends = cumsum (randn (20, 4));
donors = 100 + 3 * trends * randn (4, 30) + randn (20, 30);
treated = donors(:,[3 11 24]) * [0.5; 0.3; 0.2] + 0.2 * randn (20, 1);

fit = amd (objective_least_squares (donors, treated), [], domain_simplex ());

for region = find (fit.x)'
  printf ("region %2d  weight %.4f\n", region, fit.x(region));
endfor
printf ("%s, gap %.1e, time %.3f ms\n", fit.status, fit.gap, 1000 * fit.elapsed);

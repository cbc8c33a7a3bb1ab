## A domain of your own: the nearest density matrix (positive semidefinite, trace 1) to a noisy one,
## by the mirror map of the matrix entropy.

pkg load mirroropt
randn ("state", 1);

## Applies a function to the eigenvalues of a symmetric matrix.
function Y = spectral (fun, X)
  [V, lambda] = eig ((X + X') / 2, "vector");
  Y = V * diag (fun (lambda)) * V';
endfunction

softmax = @(lambda) exp (lambda - max (lambda)) / sum (exp (lambda - max (lambda)));
first = @(lambda) double ((1:numel (lambda))' == 1);
densities = domain_custom (@(Z) spectral (softmax, Z),
                           "inverse", @(X) spectral (@log, X),
                           "minimizer", @(G) spectral (first, G));

noise = randn (4) / 20;
measured = diag ([0.6 0.4 0 0]) + noise + noise';
distance = @(X) deal (sumsq ((X - measured)(:)) / 2, X - measured);

fit = amd (distance, eye (4) / 4, densities, "tol", 1e-6);

printf ("%s after %d iterations, gap %.1e\n", fit.status, fit.iterations, fit.gap);
printf ("Eigenvalues before:%s\n", sprintf ("%8.4f", eig (measured)));
printf ("Eigenvalues after: %s\n", sprintf ("%8.4f", eig ((fit.x + fit.x') / 2)));

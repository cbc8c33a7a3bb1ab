## Spectral unmixing: the shares of five materials in each of 2500 pixels, in one call.

pkg load mirroropt
randn ("state", 1);

## Each material reflects in a broad band.  A pixel mixes a few materials, and has noise.
wavelengths = linspace (400, 900, 120)';
spectra = exp (-((wavelengths - [450 550 620 700 820]) / 70) .^ 2);
shares = max (randn (5, 2500), 0) + 1e-3;
shares ./= sum (shares);
pixels = spectra * shares + 0.02 * randn (120, 2500);

fit = amd (objective_least_squares (spectra, pixels), [], domain_simplex ());

printf ("%d of %d pixels converged in %.0f ms; the largest gap is %.1e\n",
        nnz (strcmp (fit.status, "converged")), columns (pixels), 1000 * fit.elapsed,
        max (fit.gap));
printf ("Root mean squared error of the shares: %.4f\n", sqrt (meansq (fit.x(:) - shares(:))));

## Sparse unmixing: the materials are somewhere in a library of 21, and an l1 penalty picks a few.
library = [spectra, exp(-((wavelengths - linspace (400, 900, 16)) / 40) .^ 2)];
misfit = objective_least_squares (library, pixels(:,1:500));
plain = amd (misfit, [], domain_box (0, Inf));
picked = amd (objective_sum (misfit, penalty_l1 (0.1)), [], domain_box (0, Inf));
printf ("Materials in a pixel: %.1f without the penalty, %.1f with it\n",
        mean (sum (plain.x > 0)), mean (sum (picked.x > 0)));

# Spectral unmixing: the share of four materials in each of 2000 pixels, in one call.
library(mirroropt)

set.seed(1)
wavelength <- seq(400, 900, by = 5)
peaks <- c(water = 450, grass = 550, soil = 680, rock = 800)
spectra <- sapply(peaks, function(peak) exp(-((wavelength - peak) / 120)^2))
shares <- proportions(matrix(rgamma(4 * 2000, shape = 0.5), 4), 2)
pixels <- spectra %*% shares + rnorm(length(wavelength) * 2000, sd = 0.02)

fit <- amd(objective_least_squares(spectra, pixels), NULL, domain_simplex())

print(table(fit$status))
print(round(fit$x[, 1:5], 3))
cat("root mean square error of the shares:", signif(sqrt(mean((fit$x - shares)^2)), 2), "\n")

# Sparse unmixing: in a library with more materials than a pixel holds, and with unknown brightness,
# an l1 penalty sets most shares to exactly zero.
catalogue <- sapply(seq(400, 900, by = 10), function(peak) exp(-((wavelength - peak) / 40)^2))
colnames(catalogue) <- paste(seq(400, 900, by = 10), "nm")
pixel <- catalogue[, c("500 nm", "750 nm")] %*% c(0.6, 0.3) + rnorm(length(wavelength), sd = 0.01)
sparse <- amd(objective_least_squares(catalogue, pixel) + penalty_l1(0.1), NULL, domain_box(0, Inf))
print(sparse)

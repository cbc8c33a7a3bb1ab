# A domain of your own: positive semidefinite matrices of trace 1, with the matrix-entropy map.
library(mirroropt)

# Applies f to the eigenvalues of the symmetric part of m, which come largest first.
spectral <- function(m, f) {
  parts <- eigen((m + t(m)) / 2, symmetric = TRUE)
  parts$vectors %*% (f(parts$values) * t(parts$vectors))
}
densities <- domain_custom(
  map = function(zeta) spectral(zeta, function(values) proportions(exp(values - values[1]))),
  inverse = function(x) spectral(x, log),
  minimizer = function(g) spectral(g, function(values) seq_along(values) == length(values))
)

# The nearest such matrix to a noisy estimate. The callbacks see matrices, because x0 is one.
estimate <- rbind(c(0.7, 0.3, 0.1), c(0.3, 0.4, -0.2), c(0.1, -0.2, 0))
distance <- function(x) list(value = sum((x - estimate)^2) / 2, gradient = x - estimate)

fit <- amd(distance, diag(3) / 3, densities, tol = 1e-6)
print(round(fit$x, 4))
cat("eigenvalues:", round(eigen(fit$x)$values, 4), "\n")

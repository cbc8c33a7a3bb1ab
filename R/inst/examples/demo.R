# Synthetic control in one call: which blend of 30 regions follows the treated one?
library(mirroropt)

set.seed(1)
trends <- apply(matrix(rnorm(40 * 10), 40), 2, cumsum)
donors <- 100 + trends %*% matrix(rnorm(10 * 30), 10) + rnorm(40 * 30)
colnames(donors) <- paste("region", 1:30)
treated <- donors[, c(4, 11, 23)] %*% c(0.5, 0.3, 0.2) + rnorm(40, sd = 0.2)

fit <- amd(objective_least_squares(donors, treated), NULL, domain_simplex())

cat("R: synthetic-control weights\n")
weights <- sort(fit$x[fit$x > 0], decreasing = TRUE)
cat(sprintf("  %-10s %.4f\n", names(weights), weights), sep = "")
cat(sprintf("%s, gap %.1e, time %.2f ms\n", fit$status, fit$gap, 1000 * fit$elapsed))

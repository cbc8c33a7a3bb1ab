# Many right-hand sides, spread over a cluster. Objectives, domains and results are plain lists, so
# they travel as they are. Give makeCluster() the names of other machines to go beyond this one.
library(mirroropt)

set.seed(1)
signatures <- matrix(rexp(100 * 6), 100)
samples <- signatures %*% proportions(matrix(rexp(6 * 400), 6), 2) + rnorm(100 * 400, sd = 0.1)

solve_on <- function(cluster) {
  on.exit(parallel::stopCluster(cluster))
  objectives <- lapply(parallel::splitIndices(ncol(samples), length(cluster)), function(columns) {
    objective_least_squares(signatures, samples[, columns])
  })
  parallel::parLapply(cluster, objectives, amd, x0 = NULL, domain = domain_simplex(), threads = 1)
}
fits <- solve_on(parallel::makeCluster(2, master = "localhost"))
shares <- do.call(cbind, lapply(fits, coef))

serial <- amd(objective_least_squares(signatures, samples), NULL, domain_simplex())
cat("largest difference from the serial answer:", max(abs(shares - serial$x)), "\n")

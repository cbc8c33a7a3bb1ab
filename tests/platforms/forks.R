# Forked workers solve a dense problem after the parent has used the BLAS's threads, whether the
# package is loaded after the fork or before.
set.seed(1)
a <- matrix(rnorm(8e5), 2000)
planted <- runif(400)
b <- a %*% planted
invisible(crossprod(a))

solves <- function(worker) {
  fit <- mirroropt::amd(mirroropt::objective_least_squares(a, b), NULL, mirroropt::domain_box(0, 1))
  fit$converged && max(abs(fit$x - planted)) < 1e-6
}
workers_solve <- function() {
  identical(parallel::mclapply(1:2, solves, mc.cores = 2), list(TRUE, TRUE))
}
stopifnot(workers_solve(), solves(), workers_solve())

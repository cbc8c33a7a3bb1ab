# Penalties and row weights.

lasso <- function() {
  a <- matrix(rnorm(500 * 10000), 500)
  b <- drop(a[, 1:20] %*% rnorm(20)) + rnorm(500)
  lambdas <- max(abs(crossprod(a, b))) * 0.01^seq(0, 1, length.out = 50)
  with_glmnet <- function(thresh) {
    function() {
      glmnet::glmnet(a, b,
        lambda = lambdas / 500, standardize = FALSE, intercept = FALSE, thresh = thresh
      )$beta
    }
  }
  list(
    judge = function(x) { # the dual point is the residual, scaled until it is feasible
      x <- as.matrix(x)
      r <- b - a %*% x
      dual <- sweep(r, 2, pmin(1, lambdas / apply(abs(crossprod(a, r)), 2, max)), "*")
      value <- colSums(r^2) / 2 + lambdas * colSums(abs(x))
      c("relative gap" = max(1 - colSums(dual * (b - dual / 2)) / value))
    },
    mirroropt = function() {
      loss <- objective_least_squares(a, b)
      along_path(lambdas, function(x, at) ours(loss + penalty_l1(at), domain_euclidean(), x))
    },
    "glmnet, 1e-12" = with_glmnet(1e-12),
    "glmnet, default" = with_glmnet(1e-7)
  )
}

# The time of one mirror step: plain, with a ridge, and with row weights if the loss takes them.
# `gradient(x, w)` is the loss's. The ridge is slight, so that all three move the same coordinates.
per_iteration <- function(loss, gradient, rows = 0) {
  stepping <- function(objective, w = 1, lambda = 0) {
    function() {
      fit <- suppressWarnings(
        amd(objective(), NULL, domain_box(-10, 10), tol = 0, polish = FALSE, maxit = 100)
      )
      structure(list(x = fit$x, w = w, lambda = lambda), share = 1 / fit$iterations)
    }
  }
  w <- runif(rows, 0.5, 1.5)
  c(
    judge = function(run) {
      c(gap = box_gap(run$x, gradient(run$x, run$w) + run$lambda * run$x, -10, 10))
    },
    mirroropt = stepping(loss),
    "mirroropt, ridge" = stepping(function() loss() + penalty_ridge(1e-6), lambda = 1e-6),
    "mirroropt, weights" = if (rows > 0) stepping(function() loss(weights = w), w)
  )
}

# Neighbouring columns are correlated, so that 100 steps do not reach the optimum.
correlated <- function(n, d) t(apply(matrix(rnorm(n * d), n), 1, cumsum)) / sqrt(d)

least_squares_steps <- function(a) {
  b <- rnorm(nrow(a))
  per_iteration(
    function(...) objective_least_squares(a, b, ...),
    function(x, w) as.vector((w * (as.vector(a %*% x) - b)) %*% a), nrow(a)
  )
}

logistic_steps <- function() {
  a <- correlated(2000, 200)
  y <- sign(rnorm(2000))
  per_iteration(
    function(...) objective_logistic(a, y, ...),
    function(x, w) -crossprod(a, w * y * plogis(-y * (a %*% x))) / (2000 * mean(w)), 2000
  )
}

quadratic_steps <- function() {
  q <- crossprod(correlated(1000, 1000))
  linear <- rnorm(1000)
  per_iteration(function() objective_quadratic(q, linear), function(x, w) q %*% x + linear)
}

list(
  lasso = lasso,
  step_dense = function() least_squares_steps(correlated(2000, 500)),
  step_sparse = function() {
    least_squares_steps(Matrix::rsparsematrix(2e4, 2e4, nnz = 2e5, rand.x = rnorm))
  },
  step_logistic = logistic_steps, step_quadratic = quadratic_steps
)

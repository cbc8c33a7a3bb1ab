# Many sparse rows, under each objective and penalty.
skip_if_not_installed("Matrix")

test_that("isotonic regression pools adjacent violators", {
  expect_isotonic(400)
})

test_that("it does so with more than 5000 rows", {
  skip_without_cholmod()
  expect_isotonic(8000)
})

test_that("convex regression matches quadprog", {
  n <- 150
  y <- withr::with_seed(1, abs(1:n / n - 0.4) * 3 + rnorm(n, sd = 0.2))
  set <- polytope(differences(n, 2), 0)
  reference <- linear_qp(diag(n), -y, as.matrix(set$A), 0, Inf)
  fit <- solve_on(penalty_ridge(1, y), set)
  expect_stationary(fit, set, fit$x - y)
  expect_near(fit$x, reference$x, 1e-6)
  expect_near(fit$multipliers$linear, reference$linear, 1e-5 * max(abs(reference$linear)))
})

# Each point has a height and two slopes that are not negative, and its plane lies above the others.
test_that("concave regression in two variables matches quadprog", {
  withr::local_seed(1)
  n <- 16
  at <- matrix(runif(2 * n, 1, 10), n)
  y <- log(at[, 1]) + sqrt(at[, 2]) + rnorm(n, sd = 0.5)
  plane <- function(of, point) kronecker(t(diag(n)[of, ]), t(c(1, at[point, ])))
  A <- do.call(rbind, Map(plane, 1:n, 1:n))
  pairs <- subset(expand.grid(of = 1:n, point = 1:n), of != point)
  above <- do.call(rbind, Map(plane, pairs$of, pairs$point)) - A[pairs$point, ]
  least <- rep(c(-Inf, 0, 0), n)
  set <- polytope(Matrix::Matrix(above, sparse = TRUE), 0, Inf, least)
  fit <- solve_on(objective_least_squares(Matrix::Matrix(A, sparse = TRUE), y), set)
  expect_stationary(fit, set, crossprod(A, A %*% fit$x - y))
  # The planes are not unique, and quadprog needs a little ridge to choose among them.
  planes <- linear_qp(crossprod(A) + diag(1e-8, 3 * n), -crossprod(A, y), above, 0, Inf, least)$x
  expect_near(A %*% fit$x, A %*% planes, 1e-5)
})

# The variables are every unit's weights, and then every unit's fitted values.
test_that("synthetic controls may have their fits as variables and their bounds as rows", {
  withr::local_seed(1)
  units <- 4
  periods <- 12
  for (donors in c(8, 30)) {
    panels <- replicate(units, apply(matrix(rnorm(periods * donors), periods), 2, cumsum), FALSE)
    treated <- replicate(units, cumsum(rnorm(periods)))
    treated[, 1] <- rowMeans(panels[[1]][, 1:3])
    n <- units * donors
    m <- units * periods
    A <- rbind(
      cbind(kronecker(diag(units), t(rep(1, donors))), matrix(0, units, m)),
      cbind(as.matrix(Matrix::bdiag(panels)), -diag(m)), diag(1, n, n + m)
    )
    counts <- c(units, m, n)
    set <- polytope(
      Matrix::Matrix(A, sparse = TRUE), rep(c(1, 0, 0), counts), rep(c(1, 0, Inf), counts)
    )
    curvature <- rep(0:1, c(n, m))
    linear <- c(numeric(n), -treated)
    fit <- solve_on(objective_quadratic(Matrix::Diagonal(x = curvature), linear), set)
    expect_stationary(fit, set, curvature * fit$x + linear)
    expect_gte(min(fit$x[1:n]), 0)
    if (donors < periods) {
      weights <- lapply(1:units, function(k) simplex_ls(panels[[k]], treated[, k]))
      expect_near(fit$x[1:n], unlist(weights), 1e-5)
    }
  }
})

test_that("rows with one entry are exact, and keep their multipliers as rows", {
  y <- c(-2, 0.3, 4, 1, 7)
  A <- Matrix::sparseMatrix(1:6, c(1, 2, 3, 3, 4, 5), x = c(2, 1, -4, 1, 8, 0.5))
  set <- polytope(A, c(0, 0, -4, -Inf, 16, -Inf), c(2, 1, Inf, 3, 16, 3), most = 5)
  fit <- solve_on(penalty_ridge(1, y), set)
  expect_solution(fit, c(0, 0.3, 1, 2, 5))
  expect_identical(fit$x[-2], c(0, 1, 2, 5))
  expect_near(fit$multipliers$linear, c(-1, 0, -0.75, 0, -0.125, 0))
  expect_near(fit$multipliers$bounds, c(0, 0, 0, 0, 2))
})

test_that("a logistic loss is minimised under hundreds of rows", {
  withr::local_seed(1)
  X <- matrix(rnorm(4e4), 400)
  y <- ifelse(runif(400) < plogis(X %*% rnorm(100, sd = 0.3) + 1), 1, -1)[, 1]
  set <- banded(0.1)
  fit <- solve_on(objective_logistic(X, y), set)
  expect_held_back(fit, set, logistic_loss(fit$x, X, y)$gradient)
  fit <- solve_on(objective_logistic(X, y, intercept = TRUE), set)
  at <- logistic_loss(c(fit$intercept, fit$x), cbind(1, X), y)
  expect_held_back(fit, set, at$gradient[-1])
  expect_near(c(fit$value, at$gradient[1]), c(at$value, 0))
})

test_that("so is a Poisson loss", {
  withr::local_seed(2)
  A <- matrix(rexp(3e4) * (runif(3e4) < 0.1), 300) + diag(100)[rep(1:100, 3), ]
  counts <- rpois(300, A %*% rexp(100, 1 / 5))
  set <- banded(5, least = 0)
  fit <- solve_on(objective_poisson(A, counts), set)
  expect_held_back(fit, set, crossprod(A, 1 - counts / (A %*% fit$x)))
})

test_that("so is a mixture", {
  withr::local_seed(3)
  L <- dnorm(outer(rnorm(500, sample(c(-2, 1), 500, TRUE)), seq(-4, 4, length.out = 100), "-"))
  set <- banded(0.01, least = 0, total = 1)
  fit <- solve_on(objective_mixture(L), set)
  expect_held_back(fit, set, -colMeans(L / drop(L %*% fit$x)))
})

test_that("so is weighted least squares with an intercept", {
  withr::local_seed(4)
  A <- matrix(rnorm(2e4, 2), 200)
  b <- drop(A %*% rnorm(100)) + 50
  weights <- runif(200)
  set <- banded(1)
  fit <- solve_on(objective_least_squares(A, b, weights, intercept = TRUE), set)
  expect_near(fit$intercept, weighted.mean(b - A %*% fit$x, weights))
  expect_held_back(fit, set, crossprod(A, weights * (A %*% fit$x + fit$intercept - b)))
})

test_that("so is an l1 penalty, with exact ties", {
  withr::local_seed(5)
  y <- rnorm(100, 1)
  set <- banded(1)
  fit <- solve_on(penalty_ridge(1, y) + penalty_l1(0.5, 1), set)
  wanted <- y - fit$x - as.vector(fit$multipliers$linear %*% set$A)
  tied <- fit$x == 1
  subgradient <- ifelse(tied, pmin(pmax(wanted, -0.5), 0.5), 0.5 * sign(fit$x - 1))
  expect_held_back(fit, set, fit$x - y + subgradient)
  expect_gte(sum(tied), 10)
})

test_that("so is an entropy", {
  withr::local_seed(6)
  prior <- rexp(100) / 100
  for (set in list(banded(0.01, least = 0), banded(0.01, least = 0, total = 1))) {
    fit <- solve_on(penalty_entropy(2, prior), set)
    expect_held_back(fit, set, 2 * log(fit$x / prior))
  }
})

test_that("so is a logarithm", {
  withr::local_seed(7)
  weights <- rexp(100)
  set <- banded(0.01, least = 0, total = 1)
  fit <- solve_on(penalty_log(weights), set)
  expect_held_back(fit, set, -weights / fit$x)
  set <- banded(1, least = 0)
  fit <- solve_on(penalty_log(weights) + penalty_linear(1), set)
  expect_held_back(fit, set, 1 - weights / fit$x)
})

# Polytopes that go on for ever, and objectives that are level on them.

test_that("a ray of zero cost is no divergence", {
  set <- polytope(rbind(c(5, 9, 7)), 45, 45, least = c(-Inf, 0, 0))
  fit <- solve_on(penalty_linear(c(0, 5, 0)), set)
  expect_optimum(fit, set, 5 * fit$x[2], 0, 1e-10)
  expect_lte(max(abs(fit$x)), 1e3)
  fit <- solve_on(penalty_ridge(c(0, 5, 0), -1), set)
  expect_optimum(fit, set, 5 * (fit$x[2] + 1)^2 / 2, 2.5)
  expect_lte(max(abs(fit$x)), 1e3)
})

test_that("small integer programs with level rays end at an x of the size of their data", {
  withr::local_seed(1)
  for (draw in 1:40) {
    p <- level_problem()
    for (curvature in 0:1) {
      Q <- diag(curvature * p$cost)
      linear <- p$cost + p$constant
      value <- function(x) sum(x * Q %*% x) / 2 + sum(linear * x)
      objective <- if (curvature == 0) penalty_linear(linear) else objective_quadratic(Q, linear)
      fit <- solve_on(objective, p$set)
      expect_optimum(fit, p$set, value(fit$x), value(p$best), 1e-8 * (1 + abs(value(p$best))))
      expect_lte(max(abs(fit$x)), 1e4)
    }
  }
})

test_that("a ray of negative cost is a divergence, unless the set is empty", {
  least <- c(-Inf, 0, 0)
  set <- polytope(rbind(c(5, 9, 7)), 45, 45, least)
  for (cost in list(c(0, 5, -1), c(1e-3, 5, 0))) {
    fit <- expect_short(solve_on(penalty_linear(cost), set))
    expect_identical(fit$status, "diverged")
    expect_inside(fit$x, set)
  }
  empty <- polytope(rbind(c(5, 9, 7), c(10, 19, 14)), c(45, -Inf), c(45, 89), least)
  expect_refused(solve_on(penalty_linear(c(0, 5, -1)), empty), "domain is empty")
})

test_that("a knapsack's relaxation meets the optimality conditions", {
  withr::local_seed(1)
  for (size in list(c(5, 1e4), c(12, 2000))) {
    d <- size[2]
    set <- polytope(matrix(runif(prod(size)), size[1]), upper = d / 10, least = 0, most = 1)
    cost <- -runif(d)
    fit <- solve_on(penalty_linear(cost), set)
    expect_stationary(fit, set, cost)
    expect_equal(fit$value, sum(cost * fit$x))
  }
})

test_that("an objective that is 0 on the whole polytope converges", {
  withr::local_seed(1)
  d <- 300
  inner <- runif(d)
  equations <- matrix(rnorm(10 * d), 10)
  A <- rbind(equations, matrix(rnorm(30 * d), 30))
  image <- drop(A %*% inner)
  set <- polytope(A, image - rep(c(0, Inf), c(10, 30)), image, 0, 1)
  level <- list(
    penalty_linear(numeric(d)), objective_quadratic(matrix(0, d, d)),
    objective_least_squares(equations, image[1:10])
  )
  for (objective in level) {
    fit <- solve_on(objective, set)
    expect_optimum(fit, set, sum((equations %*% fit$x - image[1:10])^2) / 2, 0, 1e-16)
  }
  balanced <- polytope(rbind(equations[1, ], 1), c(0, 1), c(0, Inf), 0, 1)
  fit <- solve_on(penalty_linear(3 * equations[1, ]), balanced)
  expect_optimum(fit, balanced, 3 * sum(equations[1, ] * fit$x), 0, 1e-10)
})

skip_without_cholmod <- function() {
  testthat::skip_if_not(isTRUE(nzchar(mirror_about()$cholmod)), "built without CHOLMOD")
}

# The points with lower <= Ax <= upper and least <= x <= most, and with a sum of `total` if given.
# `unit` is the size of each coordinate in a well-scaled statement of the problem.
polytope <- function(A, lower = -Inf, upper = Inf, least = -Inf, most = Inf, total = NULL,
                     unit = 1) {
  within <- if (!is.null(total)) {
    domain_simplex(total, least, most)
  } else if (any(is.finite(c(least, most)))) {
    domain_box(least, most)
  } else {
    domain_euclidean()
  }
  list(
    A = A, lower = lower, upper = upper, least = least, most = most, total = total,
    unit = rep_len(unit, ncol(A)), domain = domain_linear(A, lower, upper, within)
  )
}

# The time limit is there only to end a run that has gone astray.
solve_on <- function(objective, set, x0 = NULL) {
  amd(objective, x0, set$domain, maxtime = 60)
}

# Bounds hold exactly, and each row to the rounding of its own terms or, where those vanish, to that
# of the well-scaled problem.
expect_inside <- function(x, set) {
  rounding <- 1024 * .Machine$double.eps
  image <- as.vector(set$A %*% x)
  terms <- as.vector(abs(set$A) %*% abs(x))
  vanishing <- rounding * as.vector(abs(set$A) %*% set$unit)
  allowed <- ifelse(terms > vanishing, rounding * terms, vanishing)
  testthat::expect_true(all(x >= set$least & x <= set$most))
  testthat::expect_lte(max(pmax(set$lower - image, image - set$upper) - allowed), 0)
  if (!is.null(set$total)) testthat::expect_equal(sum(x), set$total, tolerance = rounding)
}

# `value` is the objective at fit$x, worked out by the test.
expect_optimum <- function(fit, set, value, optimum, slack = 1e-6 * abs(optimum)) {
  testthat::expect_identical(fit$status, "converged")
  expect_inside(fit$x, set)
  testthat::expect_lte(abs(value - optimum), slack)
  testthat::expect_lte(abs(fit$value - optimum), slack)
}

# The optimality conditions, which prove a convex problem solved: the multipliers balance the
# gradient, and each has the sign of a limit that is met.
expect_stationary <- function(fit, set, gradient) {
  testthat::expect_identical(fit$status, "converged")
  expect_inside(fit$x, set)
  rows <- fit$multipliers$linear
  bounds <- if (is.null(fit$multipliers$bounds)) 0 * fit$x else fit$multipliers$bounds
  balance <- as.vector(gradient) + as.vector(rows %*% set$A) + bounds + sum(fit$multipliers$total)
  testthat::expect_lte(max(abs(balance)), 1e-6 * max(abs(as.vector(gradient)), 1e-3))
  unused <- function(multipliers, at, lower, upper) {
    sum(abs(multipliers * ifelse(multipliers > 0, upper - at, at - lower))[multipliers != 0])
  }
  slack <- unused(rows, as.vector(set$A %*% fit$x), set$lower, set$upper) +
    unused(bounds, fit$x, set$least, set$most)
  testthat::expect_lte(slack, 1e-7 * max(abs(fit$value), 1e-3))
}

powers <- function(t, degree) outer(t, 0:degree, `^`)
slopes <- function(t, degree) cbind(0, powers(t, degree - 1) %*% diag(seq_len(degree), degree))

# The optimum by quadprog, in an orthonormal basis of the same polynomials.
polynomial_optimum <- function(t, b, degree, rows, lower, upper) {
  testthat::skip_if_not_installed("quadprog")
  centred <- (t - mean(range(t))) / (diff(range(t)) / 2)
  basis <- solve(qr.R(qr(powers(centred, degree))))
  A <- powers(centred, degree) %*% basis
  size <- max(abs(b))
  limited <- t(rows(centred, degree) %*% basis)
  limits <- rep(c(lower, -upper) / size, each = length(t))
  kept <- is.finite(limits)
  sides <- cbind(limited, -limited)[, kept]
  x <- quadprog::solve.QP(diag(degree + 1), crossprod(A, b / size), sides, limits[kept])$solution
  sum((size * A %*% x - b)^2) / 2
}

# `rows` is `powers`, or `slopes` with limits of 0. The constant `level` meets the limits.
expect_polynomial <- function(t, b, degree, lower = -Inf, upper = Inf, rows = powers,
                              level = mean(b), known = NULL) {
  b <- as.vector(b)
  A <- powers(unname(t), degree)
  optimum <- polynomial_optimum(t, b, degree, rows, lower, upper)
  if (!is.null(known)) testthat::expect_equal(optimum, known, tolerance = 2e-7)
  objective <- objective_least_squares(A, b)
  value <- function(x) sum((A %*% x - b)^2) / 2
  set <- polytope(rows(unname(t), degree), lower, upper, unit = max(abs(b)) / apply(abs(A), 2, max))

  fit <- solve_on(objective, set)
  expect_optimum(fit, set, value(fit$x), optimum)
  again <- solve_on(objective, set, fit$x)
  expect_optimum(again, set, value(again$x), optimum)
  flat <- c(level, numeric(degree))
  for (x in list(flat, (flat + fit$x) / 2)) {
    testthat::expect_gte(duality_gap(objective, x, set$domain), value(x) - optimum * (1 + 1e-6))
  }
}

# The first coordinate is free, the second has a cost and is 0 at the minimiser, and the others have
# none. They outnumber the rows. A multiple of each equation in the cost only adds a constant.
level_problem <- function() {
  m <- sample(3, 1)
  d <- m + 1 + sample(3, 1)
  A <- matrix(sample(c(-9:-1, 1:9), m * d, TRUE), m)
  best <- replace(sample(0:5, d, TRUE), 2, 0)
  equal <- runif(m) < 0.7
  image <- drop(A %*% best)
  least <- c(-Inf, 0, sample(c(-Inf, 0), d - 2, TRUE))
  list(
    set = polytope(A, ifelse(equal, image, -Inf), image + 3 * !equal, least), best = best,
    cost = replace(numeric(d), 2, sample(9, 1)),
    constant = drop((equal * sample(-2:2, m, TRUE)) %*% A) * (runif(1) < 0.5)
  )
}

differences <- function(n, order = 1) Matrix::diff(Matrix::Diagonal(n), differences = order)

expect_isotonic <- function(n) {
  y <- withr::with_seed(n, sqrt(1:n / n) + rnorm(n, sd = 0.2))
  pooled <- isoreg(y)$yf
  set <- polytope(differences(n), 0)
  for (objective in list(penalty_ridge(1, y), objective_least_squares(Matrix::Diagonal(n), y))) {
    fit <- solve_on(objective, set)
    expect_stationary(fit, set, fit$x - y)
    testthat::expect_lte(max(abs(fit$x - pooled)), 1e-6)
    testthat::expect_lte(max(abs(fit$multipliers$linear - cumsum(pooled - y)[-n])), 1e-5)
  }
}

# 299 rows on 100 coordinates: neighbours differ little, and sums of three stay near their values at
# a constant x.
banded <- function(level, ...) {
  d <- 100
  columns <- sample(d, 600, TRUE)
  triples <- Matrix::sparseMatrix(rep(1:200, 3), columns, x = rnorm(600), dims = c(200, d))
  A <- rbind(differences(d), triples)
  image <- level * Matrix::rowSums(A)
  room <- level * runif(299, 0.1, 0.6)
  polytope(A, image - room, image + ifelse(runif(299) < 0.5, Inf, room), ..., unit = level)
}

expect_held_back <- function(fit, set, gradient) {
  expect_stationary(fit, set, gradient)
  testthat::expect_gte(sum(fit$multipliers$linear != 0), 10)
}

# Runs a script, which must print something, and returns its variables.
run_example <- function(name) {
  withr::local_preserve_seed()
  variables <- new.env(parent = globalenv())
  script <- system.file("examples", paste0(name, ".R"), package = "mirroropt")
  testthat::expect_output(source(script, variables))
  variables
}

test_that("the demo matches quadprog", {
  example <- run_example("demo")
  expect_solution(example$fit, simplex_ls(example$donors, example$treated), 1e-6)
})

test_that("synthetic control matches quadprog and finds the effect", {
  example <- run_example("synthetic_control")
  past <- example$outcome[example$before, ]
  for (unit in 1:20) {
    expect_solution(example$runs[[unit]]$fit, simplex_ls(past[, -c(1, unit)], past[, unit]), 1e-5)
  }
  expect_near(example$effect, -8, 1)
  expect_equal(example$p_value, 0.05)
})

test_that("the portfolios match quadprog", {
  example <- run_example("portfolio")
  expect_solution(example$capped, simplex_qp(example$covariance, upper = 0.4))
  expect_solution(example$long_short, simplex_qp(example$covariance, lower = -0.2, upper = 1))
})

test_that("stacking matches mixsqp, on true leave-one-out densities", {
  example <- run_example("stacking")
  expect_near(example$fit$value, mixsqp_value(exp(example$log_density)))
  left_out <- predict(lm(mpg ~ wt, mtcars[-1, ]), mtcars[1, ], se.fit = TRUE)
  scale <- sqrt(left_out$se.fit^2 + left_out$residual.scale^2)
  density <- dt((mtcars$mpg[1] - left_out$fit) / scale, left_out$df) / scale
  expect_near(example$log_density[1, 1], log(density))
})

test_that("the mixture matches mixsqp", {
  example <- run_example("mixture")
  expect_true(example$fit$converged)
  # mixsqp may stop short on these data, so its value is only an upper bound.
  theirs <- mixsqp_value(example$likelihood, c(example$counts))
  expect_lte(example$fit$value, theirs + 1e-8 * abs(theirs))
  expect_lt(theirs - example$fit$value, 1e-4)
})

test_that("unmixing matches quadprog", {
  example <- run_example("unmixing")
  expect_solution(example$fit, apply(example$pixels, 2, simplex_ls, A = example$spectra), 1e-6)
})

test_that("the logistic path matches nloptr", {
  example <- run_example("logistic_path")
  for (k in c(1, 20, 50)) {
    reference <- ball_logistic(example$features, 2 * mtcars$am - 1, 1.5, example$radii[k])
    expect_near(example$path[k, ], reference$x, 1e-4)
  }
})

test_that("the design is the known one for a cubic", {
  example <- run_example("design")
  expect_solution(example$fit, (abs(example$at) %in% c(1, 1 / sqrt(5))) / 4, 1e-5)
})

test_that("two workers get the serial answer", {
  withr::local_envvar(R_LIBS = paste(.libPaths(), collapse = ":"), R_TESTS = "")
  example <- run_example("cluster")
  expect_near(example$shares, example$serial$x, 1e-8)
  expect_near(example$shares, apply(example$samples, 2, simplex_ls, A = example$signatures), 1e-6)
})

test_that("the matrix-entropy map projects the eigenvalues onto the simplex", {
  example <- run_example("matrix_entropy")
  parts <- eigen(example$estimate)
  values <- simplex_qp(diag(3), -parts$values)
  expect_solution(example$fit, parts$vectors %*% (values * t(parts$vectors)), 1e-4)
})

test_that("synthetic difference in differences matches quadprog and finds the effect", {
  example <- run_example("synthetic_control")
  A <- scale(example$past, scale = FALSE)
  ridge <- diag(30 * sqrt(10) * example$noise, 19)
  linear <- -crossprod(A, example$outcome[example$before, 1])
  expect_solution(example$units, simplex_qp(crossprod(A) + ridge, linear), 1e-6)
  A <- scale(t(example$past), scale = FALSE)
  periods <- simplex_qp(crossprod(A) + diag(1e-8, 30), -crossprod(A, example$later))
  expect_solution(example$periods, periods, 1e-4)
  expect_near(example$double_difference, -8, 0.5)
})

test_that("turnover costs, risk parity and gross exposure match their definitions", {
  example <- run_example("portfolio")
  S <- example$covariance
  # With x = held + u - v, or x = u - v, each is a smooth problem in u, v >= 0.
  split <- cbind(diag(4), -diag(4))
  halves <- function(Q, c, rows, limits) {
    sides <- cbind(colSums(split), rows, diag(8))
    Q <- crossprod(split, Q %*% split) + diag(1e-10, 8)
    drop(split %*% quadprog::solve.QP(Q, -c, sides, c(limits, numeric(8)), meq = 1)$solution)
  }
  skip_if_not_installed("quadprog")
  trades <- halves(S, crossprod(split, S %*% example$held) + 0.001, t(split), c(0, -example$held))
  expect_solution(example$traded, example$held + trades, 1e-6)
  expect_identical(unname(example$traded$x == 0.25), abs(trades) < 1e-6)
  expect_true(any(example$traded$x == 0.25))
  expect_near(proportions(example$parity * S %*% example$parity), rep(0.25, 4), 1e-5)
  levered <- halves(2 * S, -crossprod(split, example$gain), -1, c(1, -1.6))
  expect_solution(example$levered, levered, 1e-5)
  expect_near(sum(abs(example$levered$x)), 1.6, 1e-12)
})

test_that("the mixture with a prior matches the EM algorithm", {
  example <- run_example("mixture")
  L <- example$likelihood
  x <- rep(1 / ncol(L), ncol(L))
  for (k in 1:3000) x <- proportions(x * crossprod(L, c(example$counts) / L %*% x) + 0.2)
  expect_solution(example$smooth, x, 1e-5)
})

test_that("sparse unmixing matches quadprog, zeros included", {
  skip_if_not_installed("quadprog")
  example <- run_example("unmixing")
  A <- example$catalogue
  Q <- crossprod(A) + diag(1e-9, ncol(A))
  x <- quadprog::solve.QP(Q, crossprod(A, example$pixel) - 0.1, diag(ncol(A)))$solution
  expect_solution(example$sparse, x, 1e-5)
  expect_identical(unname(example$sparse$x > 0), x > 1e-6)
})

test_that("Gibbs weights are a softmax", {
  example <- run_example("stacking")
  expect_solution(example$gibbs, proportions(exp(-example$loss / 2)))
})

test_that("the frontier matches quadprog", {
  withr::local_pdf(NULL)
  example <- run_example("frontier")
  for (fit in example$limited) {
    least <- sum(example$gain * fit$x)
    reference <- linear_qp(example$covariance, 0, rbind(1, example$rows), c(1, least, 0.15, 0, 0), {
      c(1, Inf, Inf, Inf, 0.4)
    }, 0, 0.15)
    expect_solution(fit, reference$x, 1e-6)
  }
  expect_gt(example$limited[[25]]$multipliers$linear[["software"]], 0)
})

test_that("balancing weights match survey's raking and quadprog", {
  example <- run_example("balancing")
  n <- nrow(example$controls)
  limits <- function(side) c(1, example$targets + side * example$slack)
  reference <- linear_qp(diag(n), 0, rbind(1, t(example$controls)), limits(-1), limits(1), 0)
  expect_solution(example$banded, reference$x)
  skip_if_not_installed("survey")
  design <- survey::svydesign(~1, weights = rep(1 / n, n), data = data.frame(example$controls))
  raked <- survey::calibrate(design, ~ age + parity + induced + spontaneous,
    c("(Intercept)" = 1, example$targets),
    calfun = "raking", epsilon = 1e-12
  )
  expect_solution(example$exact, weights(raked))
})

test_that("transport plans match the monotone coupling and Sinkhorn's scaling", {
  example <- run_example("transport")
  from <- c(example$from)
  to <- c(example$to)
  ends <- outer(cumsum(from), cumsum(to), pmin)
  starts <- outer(cumsum(from) - from, cumsum(to) - to, pmax)
  expect_solution(example$sharp, pmax(ends - starts, 0))
  plan <- exp(-example$cost / 0.2)
  for (k in 1:2000) plan <- t(to * proportions(t(from * proportions(plan, 1)), 1))
  expect_solution(example$blurred, plan, 1e-6)
})

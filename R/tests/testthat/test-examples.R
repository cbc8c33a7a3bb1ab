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

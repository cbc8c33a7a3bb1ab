test_that("the published quadratic problems reach their optima", {
  optima <- c(
    dual1 = 0.0350129657335, dual2 = 0.0337336761227, dual3 = 0.135755836866,
    portfolio1 = 3.21128606308e-4, portfolio2 = 6.84276384239e-5, portfolio5 = 1.52320349836e-4
  )
  nonzeros <- c(63L, 92L, 97L, 10L, 25L, 12L)
  for (k in seq_along(optima)) {
    name <- names(optima)[k]
    linear <- if (startsWith(name, "dual")) read_data(paste0(name, "_c")) else 0
    objective <- objective_quadratic(read_data(paste0(name, "_Q")), linear)
    for (solver in solvers) {
      fit <- solver(objective, NULL, simplex)
      expect_true(fit$converged, label = name)
      expect_near(fit$value / optima[[k]], 1, label = name)
      expect_identical(sum(fit$x > 0), nonzeros[k], label = name)
    }
  }
})

test_that("prop99 gives its six weights", {
  objective <- objective_least_squares(read_data("prop99_A"), read_data("prop99_b"))
  states <- c(3L, 4L, 18L, 20L, 21L, 33L)
  for (solver in solvers) {
    fit <- solver(objective, NULL, simplex)
    expect_true(fit$converged)
    expect_near(fit$value / 26.0647917164, 1)
    expect_identical(unname(which(fit$x > 0)), states)
    expect_near(fit$x[states], c(0.01481, 0.10909, 0.23184, 0.20492, 0.04543, 0.39391), 1e-5)
  }
})

test_that("mixtures match mixsqp", {
  skip_if_not_installed("mixsqp")
  for (kind in c("n", "nt")) {
    L <- withr::with_seed(1, mixsqp::simulatemixdata(2000, 30, simtype = kind)$L)
    weights <- rep_len(1:3, nrow(L))
    fit <- amd(objective_mixture(L, weights), NULL, simplex)
    expect_true(fit$converged)
    expect_near(fit$value, mixsqp_value(L, weights))
    expect_near(max(colSums(weights * L / drop(L %*% fit$x))) / sum(weights) - 1, fit$gap, 1e-12)
    expect_near(amd(objective_mixture(log(L), weights, TRUE), NULL, simplex)$value, fit$value)
  }
})

test_that("logistic regression on balls matches nloptr, and without a ball glm", {
  X <- gaussian(120, 8)
  y <- sign(drop(X %*% c(2, -1, 1, 0, 0, 0.5, 0, 0) + 2 * gaussian(120, 1, seed = 2)))
  objective <- objective_logistic(X, y)
  for (p in c(1, 1.2, 1.5, 2, 3, Inf)) {
    reference <- ball_logistic(X, y, p, 0.7)
    for (solver in solvers) {
      fit <- solver(objective, NULL, domain_ball(p, 0.7))
      expect_solution(fit, reference$x, 1e-3, label = paste(fit$method, p))
      expect_near(fit$value, reference$value, label = paste(fit$method, p))
    }
  }
  expect_solution(amd(objective), glm.fit(X, y > 0, family = binomial())$coefficients, 1e-6)
})

test_that("simplices with bounds match quadprog, with and without the polish", {
  A <- gaussian(40, 12)
  b <- gaussian(40, 1, seed = 2)
  cases <- list(
    list(), list(upper = 0.12), list(lower = -0.05), list(total = 0, lower = -0.1, upper = 0.1),
    list(total = 3, lower = seq(0, 0.22, by = 0.02), upper = seq(0.2, 0.75, by = 0.05))
  )
  objective <- objective_least_squares(A, b)
  for (case in cases) {
    domain <- do.call(domain_simplex, case)
    expected <- do.call(simplex_ls, c(list(A, b), case))
    for (solver in solvers) {
      expect_solution(solver(objective, NULL, domain), expected, 1e-6)
      expect_solution(solver(objective, NULL, domain, polish = FALSE), expected, 1e-3)
    }
  }
})

test_that("boxes match nnls and least squares with a fixed variable", {
  skip_if_not_installed("nnls")
  A <- gaussian(40, 12)
  b <- drop(gaussian(40, 1, seed = 2))
  objective <- objective_least_squares(A, b)
  expect_solution(amd(objective, NULL, domain_box(0, Inf)), nnls::nnls(A, b)$x, 1e-6)
  expect_solution(amd(objective), qr.solve(A, b), 1e-6)
  fixed <- domain_box(c(2, rep(-Inf, 11)), c(2, rep(Inf, 11)))
  expect_solution(amd(objective, NULL, fixed), c(2, qr.solve(A[, -1], b - 2 * A[, 1])), 1e-6)
})

test_that("bounds that leave one point return it", {
  expect_solution(amd(nearest, NULL, domain_simplex(upper = c(0.5, 0.25, 0.25))), c(2, 1, 1) / 4)
  expect_solution(amd(nearest, NULL, domain_simplex(lower = 1 / 3)), centre)
  expect_solution(amd(nearest, NULL, domain_box(1:3, 1:3)), 1:3)
})

test_that("Poisson problems and designs match closed forms", {
  counts <- c(4, 0, 9, 2)
  objective <- objective_poisson(diag(1:4), counts)
  expect_solution(amd(objective, NULL, domain_box(0, Inf)), counts / 1:4, 1e-6)
  expect_solution(amd(objective_poisson(diag(4), counts), NULL, simplex), counts / 15, 1e-6)
  at <- seq(-1, 1, by = 0.25)
  for (solver in solvers) {
    fit <- solver(objective_design(cbind(1, at, at^2)), NULL, simplex)
    expect_solution(fit, (at %in% -1:1) / 3, 1e-6)
    expect_near(fit$value, log(27 / 4))
  }
})

test_that("many right-hand sides give a column each, whatever the threads", {
  A <- `colnames<-`(gaussian(30, 4), letters[1:4])
  B <- `colnames<-`(gaussian(30, 200, seed = 2), paste0("pixel", 1:200))
  fit <- amd(objective_least_squares(A, B), NULL, simplex, threads = 2)
  expect_solution(fit, apply(B, 2, simplex_ls, A = A), 1e-6)
  expect_identical(dimnames(fit$x), list(colnames(A), colnames(B)))
  expect_equal(fit$value, colSums((A %*% fit$x - B)^2) / 2)
  for (field in c("gap", "status", "iterations")) expect_named(fit[[field]], colnames(B))
  expect_equal(amd(objective_least_squares(A, B), NULL, simplex, threads = 1)$x, fit$x)
  expect_solution(amd(objective_least_squares(A, B), fit, simplex), fit$x)

  warnings <- capture_warnings(
    amd(objective_least_squares(A, B), NULL, simplex, maxit = 1, polish = FALSE)
  )
  expect_length(warnings, 1)
  expect_match(warnings, "200")
})

test_that("warm starts shorten a path of 50 radii", {
  problem <- example_problem("logistic", n = 100, d = 20)
  fit <- NULL
  warm <- cold <- 0
  for (radius in seq(0.1, 5, by = 0.1)) {
    fit <- amd(problem$objective, fit, domain_ball(1.5, radius))
    fresh <- amd(problem$objective, NULL, domain_ball(1.5, radius))
    expect_near(fit$value, fresh$value, 1e-8)
    warm <- warm + fit$iterations
    cold <- cold + fresh$iterations
  }
  expect_lt(warm, 0.8 * cold)
  expect_silent(amd(problem$objective, fit, domain_ball(1.5, 1)))
})

test_that("a matrix large enough for threads gives the same answer on each count", {
  A <- gaussian(2003, 301)
  b <- drop(A %*% seq(-0.5, 1.5, length.out = 301)) / 150 + c(gaussian(2003, 1, seed = 2)) / 10
  skip_if_not_installed("nnls")
  cases <- list(list(domain_box(0, Inf), nnls::nnls(A, b)$x), list(simplex, simplex_ls(A, b)))
  for (case in cases) {
    for (threads in 1:2) {
      solve <- function() amd(objective_least_squares(A, b), NULL, case[[1]], threads = threads)
      expect_solution(solve(), case[[2]], 1e-7)
      expect_identical(solve()$x, solve()$x)
    }
  }
})

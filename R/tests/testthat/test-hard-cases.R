solve_ls <- function(A, b, domain = domain_simplex(), ...) {
  amd(objective_least_squares(A, b), NULL, domain, ...)
}

solve_qp <- function(Q, c = 0) {
  amd(objective_quadratic(Q, c), NULL, domain_simplex())
}

test_that("an optimum of 0 that is not unique converges", {
  fit <- solve_ls(cbind(c(1, 0), c(1, 0), c(0, 1), c(0, 1)), c(0.25, 0.75))
  expect_true(fit$converged)
  expect_near(fit$value, 0, 1e-15)
  expect_near(sum(fit$x[1:2]), 0.25)
})

test_that("a start at a vertex is no trap, at any scale", {
  for (scale in c(1, 1e-8, 1e8, 1e-100, 1e100)) {
    objective <- objective_least_squares(scale * diag(3), scale * target)
    for (method in names(solvers)) {
      for (map in c("auto", "entropy", "projection")) {
        fit <- solvers[[method]](objective, c(0, 0, 1), simplex, map = map)
        expect_solution(fit, target, label = paste(method, map, scale))
      }
    }
  }
})

test_that("an answer at a vertex has exact zeros", {
  expect_vertex(solve_ls(diag(3), c(5, -1, -1)), c(1, 0, 0))
  expect_vertex(solve_qp(matrix(0, 3, 3), c(3, 1, 2)), c(0, 1, 0))
})

test_that("columns in different units do no harm", {
  expect_solution(solve_ls(diag(c(1, 1e6)), c(0.5, 2e5), domain_box(0, 1)), c(0.5, 0.2))
  skip_if_not_installed("nnls")
  A <- gaussian(30, 7)
  b <- drop(A %*% c(1, -1, 2, 1, -1, 3, 1) + gaussian(30, 1, seed = 2))
  for (spread in c(1, 4, 15)) {
    units <- 10^(spread * -3:3)
    fit <- solve_ls(sweep(A, 2, units, "*"), b, domain_box(0, Inf))
    expect_true(fit$converged)
    expect_near(fit$x * units, nnls::nnls(A, b)$x, 1e-6)
  }
})

test_that("a large constant in c does not loosen the answer", {
  expect_solution(solve_qp(diag(3), c(0, 0.1, 0.2) + 1e6), c(13, 10, 7) / 30)
})

test_that("Q may be off by rounding, but no more", {
  expect_solution(expect_silent(solve_qp(diag(c(1, -1e-12)))), c(0, 1))
  expect_solution(solve_qp(rbind(c(2, 1), c(1 + 1e-15, 2))), c(0.5, 0.5))
  expect_refused(solve_qp(rbind(c(1, 2), c(0, 1))), "Q.*symmetric")
  for (Q in list(diag(c(1, -1)), rbind(c(1, 3), c(3, 2)))) {
    expect_match(tryCatch(solve_qp(Q)$status, condition = conditionMessage), "convex")
  }
})

test_that("singular covariances rounded to a few digits are solved", {
  factors <- gaussian(8, 25) + 1
  exact <- crossprod(factors) / 8
  optimum <- sum((factors %*% simplex_qp(exact + diag(1e-9, 25)))^2) / 16
  for (digits in c(6, 10, 14)) {
    fit <- solve_qp(signif(exact, digits))
    expect_true(fit$converged)
    expect_near(fit$value, optimum, 10^(1 - digits) + 1e-8)
  }
})

test_that("duplicate, collinear and zero columns leave the value alone", {
  A <- gaussian(20, 5)
  b <- drop(gaussian(20, 1, seed = 2))
  optimum <- sum((A %*% simplex_ls(A, b) - b)^2) / 2
  for (solver in solvers) {
    fit <- solver(objective_least_squares(cbind(A, A, (A[, 1] + A[, 2:5]) / 2), b), NULL, simplex)
    expect_true(fit$converged)
    expect_near(fit$value / optimum, 1)
  }
  fit <- solve_ls(cbind(A, 0, A[, 1]), b, domain_euclidean())
  expect_true(fit$converged)
  expect_near(fit$value, sum(qr.resid(qr(A), b)^2) / 2)
  expect_solution(solve_ls(cbind(diag(2), 0), c(0.2, 0.3)), target)
  expect_true(solve_ls(matrix(0, 2, 3), c(1, 1))$converged)
})

test_that("far more columns than rows", {
  A <- gaussian(6, 3000)
  for (b in list(rep(0.1, 6), rep(4, 6))) {
    fit <- solve_ls(A, b)
    gradient <- drop(crossprod(A, A %*% fit$x - b))
    expect_true(fit$converged)
    expect_lte(sum(gradient * fit$x) - min(gradient), 1e-8 * fit$value + 1e-12)
  }
})

test_that("small mixtures have their closed forms", {
  L <- diag(3)[c(1, 2, 2), ]
  for (solver in solvers) {
    for (x0 in list(NULL, c(0, 0, 1), c(1, 0, 0))) {
      expect_solution(solver(objective_mixture(L), x0, simplex), c(1, 2, 0) / 3)
    }
  }
  for (scale in c(1e-100, 1e100)) {
    expect_solution(amd(objective_mixture(scale * L), NULL, simplex), c(1, 2, 0) / 3, 1e-6)
  }
  expect_vertex(amd(objective_mixture(matrix(1:3)), NULL, simplex), 1)
  expect_refused(objective_mixture(rbind(1:2, 0, 2:1)), "[Rr]ow 2")

  logs <- rbind(c(-800, -805), c(-901, -900), c(-901, -900))
  fit <- amd(objective_mixture(logs, log = TRUE), NULL, simplex)
  expect_solution(fit, c(0.522803132352, 0.477196867648))
  expect_near(fit$value, 867.148263782902, 1e-10)
  expect_solution(amd(objective_mixture(log(L), log = TRUE), NULL, simplex), c(1, 2, 0) / 3)
})

test_that("a missing or infinite entry is named with its position", {
  for (bad in c(NA, NaN, Inf, -Inf)) {
    word <- sub("-", "", format(bad))
    error <- expect_refused(solve_ls(replace(diag(3), 8, bad), target), "A.*2.*3")
    expect_match(conditionMessage(error), paste0("\\b", word, "\\b"))
    expect_refused(solve_ls(diag(3), c(1, bad, 1)), "b.*2")
    expect_refused(amd(nearest, c(1, bad, 1), simplex), "x0.*2")
  }
  expect_refused(solve_ls(replace(matrix(1:9, 3), 8, NA), target), "\\bNA\\b")
  expect_refused(objective_logistic(diag(3), c(TRUE, NA, FALSE)), "y.*2")
})

test_that("a start off the domain is moved, with a warning unless it is typing precision", {
  expect_solution(expect_silent(amd(nearest, c(0.333, 0.333, 0.333), simplex)), target)
  expect_warning(fit <- amd(nearest, c(2, 3, 5), simplex), "x0", class = "mirroropt_warning")
  expect_solution(fit, target)
})

test_that("a zero weight under the fixed-step entropy map is pointed out", {
  said <- tryCatch(
    amd(nearest, c(0.5, 0.5, 0), simplex, step = 1, maxit = 10, tol = 0)$message,
    condition = conditionMessage
  )
  expect_match(said, "never")
  expect_match(said, "projection")
})

test_that("a gradient of the wrong sign never converges", {
  wrong <- function(x) list(value = distance(x)$value, gradient = target - x)
  for (solver in solvers) {
    for (domain in list(simplex, domain_box(0, 1), domain_ball(2, 1), domain_euclidean())) {
      expect_match(expect_short(solver(wrong, centre, domain))$message, "check_gradient")
    }
  }
})

test_that("an unbounded problem ends with a finite point", {
  slope <- function(x) list(value = x[1], gradient = c(1, 0))
  for (objective in list(slope, objective_quadratic(matrix(0, 2, 2), c(1, 0)))) {
    for (solver in solvers) {
      fit <- expect_short(solver(objective, c(0, 0)))
      expect_true(fit$status %in% c("diverged", "maxit"))
      expect_true(all(is.finite(fit$x)))
    }
  }
})

test_that("one coordinate is enough", {
  objective <- objective_least_squares(matrix(2), 6)
  for (solver in solvers) {
    expect_solution(solver(objective), 3)
    expect_solution(solver(objective, NULL, simplex), 1)
    expect_solution(solver(objective, NULL, domain_box(-1, 2)), 2)
    expect_solution(solver(objective, NULL, domain_ball(1.5, 2)), 2)
  }
})

test_that("balls with p near 1 and very large attain the dual norm", {
  slope <- c(3, -1, 2, 0.5)
  for (p in c(1 + 1e-6, 1.01, 50, 1e6)) {
    q <- p / (p - 1)
    fit <- amd(objective_quadratic(matrix(0, 4, 4), slope), NULL, domain_ball(p, 2))
    expect_true(fit$converged)
    expect_near(fit$value, -2 * 3 * sum(abs(slope / 3)^q)^(1 / q), 2e-7)
    largest <- max(abs(fit$x))
    expect_lte(largest * sum(abs(fit$x / largest)^p)^(1 / p), 2 + 1e-12)
  }
})

test_that("separable logistic data end on the sphere, or at a finite point", {
  objective <- objective_logistic(rbind(c(1, 1), c(-1, -1)), c(1, -1))
  for (radius in c(1, 20)) {
    fit <- amd(objective, NULL, domain_ball(2, radius))
    expect_true(fit$converged)
    expect_near(fit$value, log1p(exp(-radius * sqrt(2))), fit$gap + 1e-14)
  }
  fit <- suppressWarnings(amd(objective))
  expect_true(all(is.finite(fit$x)))
  expect_lt(fit$value, 1e-6)
})

test_that("functions that are infinite on the boundary are minimised inside", {
  barrier <- function(x) list(value = -sum(target * log(x)), gradient = -target / x)
  entropy <- function(x) list(value = sum(x * log(x / target)), gradient = log(x / target) + 1)
  for (solver in solvers) {
    expect_solution(solver(barrier, c(0.98, 0.01, 0.01), simplex), target, 1e-6)
    expect_solution(solver(entropy, c(0.98, 0.01, 0.01), simplex), target, 1e-6)
  }
})

test_that("a tolerance below rounding stalls promptly at the best point", {
  A <- gaussian(60, 30)
  b <- gaussian(60, 1, seed = 2)
  for (polish in c(TRUE, FALSE)) {
    fit <- suppressWarnings(solve_ls(A, b, tol = 1e-30, polish = polish))
    # Rounding may happen to give a gap of exactly 0, which meets any tolerance.
    expect_identical(fit$status, if (fit$gap > 0) "stalled" else "converged")
    expect_lt(fit$iterations, 2000)
    expect_near(fit$x, simplex_ls(A, b))
  }
})

test_that("a fixed step that is far too long ends with a feasible, finite point", {
  fit <- expect_short(amd(nearest, centre, step = 100))
  expect_identical(fit$status, "diverged")
  expect_true(all(is.finite(fit$x)))
  fit <- expect_short(amd(nearest, centre, simplex, step = 1e300, maxit = 50))
  expect_near(sum(fit$x), 1, 1e-14)
})

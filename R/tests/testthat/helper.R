solvers <- list(amd = amd, amdr = amdr, md = md)
simplex <- domain_simplex()

# A problem whose answer on any domain that holds it is `target`.
target <- c(0.2, 0.3, 0.5)
centre <- rep(1 / 3, 3)
nearest <- objective_least_squares(diag(3), target)
distance <- function(x) list(value = sum((x - target)^2) / 2, gradient = x - target)

# `distance`, except that from its call number `from` on it does what `instead` does.
turning <- function(instead, from = 3) {
  calls <- 0
  function(x) {
    calls <<- calls + 1
    if (calls < from) distance(x) else instead(x)
  }
}

gaussian <- function(rows, columns, seed = 1) {
  withr::with_seed(seed, matrix(rnorm(rows * columns), rows))
}

expect_refused <- function(call, pattern) {
  testthat::expect_error({{ call }}, pattern, class = "mirroropt_error")
}

expect_near <- function(actual, expected, tolerance = 1e-7, label = NULL) {
  testthat::expect_length(actual, length(expected))
  testthat::expect_lte(max(abs(c(actual) - c(expected))), tolerance, label = label)
}

expect_solution <- function(fit, x, tolerance = 1e-7, label = NULL) {
  testthat::expect_identical(unique(unname(fit$status)), "converged", label = label)
  expect_near(fit$x, x, tolerance, label)
}

expect_weights <- function(fit, expected) {
  expect_solution(fit, expected)
  testthat::expect_named(fit$x, names(expected))
}

# For two routes to one computation, whose data may lie differently in memory.
expect_same <- function(actual, expected) {
  testthat::expect_equal(actual, expected, tolerance = 1e-11)
}

expect_vertex <- function(fit, vertex) {
  expect_solution(fit, vertex, 1e-14)
  testthat::expect_identical(fit$x == 0, vertex == 0)
}

# For a run that ends short: checks the warning, and returns the result.
expect_short <- function(call, pattern = NULL) {
  testthat::expect_warning(fit <- call, pattern, class = "mirroropt_warning")
  testthat::expect_false(all(fit$converged))
  fit
}

# The minimiser of x'Qx/2 + c'x on a simplex with bounds, by quadprog's dual active-set method.
simplex_qp <- function(Q, c = 0, total = 1, lower = 0, upper = 1e3) {
  testthat::skip_if_not_installed("quadprog")
  d <- ncol(Q)
  scale <- max(Q)
  limits <- c(total, rep_len(lower, d), -rep_len(upper, d))
  sides <- cbind(1, diag(d), -diag(d))
  quadprog::solve.QP(Q / scale, -rep_len(c, d) / scale, sides, limits, meq = 1)$solution
}

simplex_ls <- function(A, b, ...) {
  simplex_qp(crossprod(A), -crossprod(A, b), ...)
}

logistic_loss <- function(x, X, y) {
  margin <- y * drop(X %*% x)
  list(
    value = -mean(plogis(margin, log.p = TRUE)),
    gradient = -drop(crossprod(X, y * plogis(-margin))) / length(y)
  )
}

# Logistic regression on a ball by nloptr's SQP. With x = u - v, the constraint is smooth for p = 1.
ball_logistic <- function(X, y, p, radius) {
  testthat::skip_if_not_installed("nloptr")
  split <- cbind(X, -X)
  fit <- nloptr::nloptr(
    rep(0.01 * radius / ncol(X), ncol(split)),
    function(u) setNames(logistic_loss(u, split, y), c("objective", "gradient")),
    lb = numeric(ncol(split)), ub = rep(radius, ncol(split)),
    eval_g_ineq = if (is.finite(p)) {
      function(u) list(constraints = sum((u / radius)^p) - 1, jacobian = p * u^(p - 1) / radius^p)
    },
    opts = list(algorithm = "NLOPT_LD_SLSQP", xtol_rel = 1e-12, maxeval = 2000)
  )
  list(x = drop(matrix(fit$solution, ncol = 2) %*% c(1, -1)), value = fit$objective)
}

# The mixture's value at mixsqp's answer.
mixsqp_value <- function(L, weights = rep(1, nrow(L))) {
  testthat::skip_if_not_installed("mixsqp")
  x <- mixsqp::mixsqp(L, weights, control = list(verbose = FALSE, tol.svd = 0, eps = 0))$x
  -weighted.mean(log(L %*% x), weights)
}

# Starts a new R with the package loaded, to run `code`. It ends with the calling test.
start_r <- function(code, arguments = character(), envir = parent.frame()) {
  testthat::skip_if_not_installed("processx")
  script <- withr::local_tempfile(.local_envir = envir)
  writeLines(c("library(mirroropt)", deparse(code)), script)
  child <- processx::process$new(
    file.path(R.home("bin"), "R"), c("--vanilla", "--no-echo", arguments),
    stdin = script, stdout = "|", stderr = "2>&1",
    env = c("current", R_LIBS = paste(.libPaths(), collapse = ":"), R_TESTS = "")
  )
  withr::defer(child$kill_tree(), envir)
  child
}

# The child's next line of output, or NA if there is none in time.
next_line <- function(child, seconds = 60) {
  deadline <- Sys.time() + seconds
  while (Sys.time() < deadline && child$is_incomplete_output()) {
    line <- child$read_output_lines(1)
    if (length(line) > 0) {
      return(line)
    }
    child$poll_io(100)
  }
  NA_character_
}

# Daily returns in per cent of four stock indices, and the least variance of a portfolio of them.
returns <- 100 * diff(log(datasets::EuStockMarkets))
covariance <- stats::cov(returns)
risk <- objective_quadratic(covariance)
assets <- colnames(covariance)

read_data <- function(name, header = FALSE, ...) {
  folder <- Sys.getenv("MIRROROPT_DATA")
  testthat::skip_if_not(dir.exists(folder), "MIRROROPT_DATA names no folder")
  as.matrix(read.csv(file.path(folder, paste0(name, ".csv")), header = header, ...))
}

# The minimiser of x'Qx/2 + c'x with limits on Ax and on x, by quadprog, and its multipliers with
# our signs.
linear_qp <- function(Q, c, A, lower, upper, least = -Inf, most = Inf) {
  testthat::skip_if_not_installed("quadprog")
  d <- ncol(Q)
  m <- nrow(A)
  rows <- rbind(A, diag(d))
  lower <- c(rep_len(lower, m), rep_len(least, d))
  upper <- c(rep_len(upper, m), rep_len(most, d))
  equal <- which(lower == upper)
  below <- which(is.finite(lower) & lower < upper)
  above <- which(is.finite(upper) & lower < upper)
  sides <- rbind(rows[c(equal, below), , drop = FALSE], -rows[above, , drop = FALSE])
  limits <- c(lower[c(equal, below)], -upper[above])
  fit <- quadprog::solve.QP(Q, -rep_len(c, d), t(sides), limits, meq = length(equal))
  multipliers <- numeric(m + d)
  multipliers[below] <- -fit$Lagrangian[length(equal) + seq_along(below)]
  multipliers[above] <- multipliers[above] + utils::tail(fit$Lagrangian, length(above))
  # quadprog gives those of equalities without their signs.
  rest <- Q %*% fit$solution + c + crossprod(rows, multipliers)
  if (length(equal) > 0) multipliers[equal] <- qr.solve(t(rows[equal, , drop = FALSE]), -rest)
  list(x = fit$solution, linear = multipliers[seq_len(m)], bounds = multipliers[-seq_len(m)])
}

slow <- objective_least_squares(gaussian(40, 30), gaussian(40, 1, seed = 2))

test_that("options come by name or in control, and the former win", {
  run <- function(...) amd(slow, NULL, simplex, step = 0.01, ...)$iterations
  expect_identical(run(maxit = 7, tol = 0), 7)
  expect_identical(run(control = list(maxit = 7L, tol = 0)), 7)
  expect_identical(run(control = data.frame(maxit = 7, tol = 0, map = "entropy")), 7)
  expect_identical(run(maxit = 5, control = list(maxit = 7, tol = 0)), 5)
  expect_identical(run(maxit = NULL, control = list(maxit = 7, tol = 0)), 7)
})

test_that("a wrong option is an error that names it", {
  expect_refused(amd(nearest, maxiter = 5), "maxiter.*maxit")
  expect_refused(amd(nearest, control = list(tolerance = 1)), "tolerance.*tol")
  expect_refused(amd(distance, centre, grad = identity), "grad.*gradient")
  expect_refused(amd(distance, centre, arg = list()), "arg")
  expect_refused(amd(nearest, NULL, simplex, 1e-6), "name")
  expect_refused(amd(nearest, gamma = 2), "gamma")
  bad <- list(
    tol = -1, tol = NA, tol = "small", tol = c(1, 2), tol = numeric(), maxit = 1.5, step = 0,
    step = Inf, map = "entrpy", map = NA_character_, map = character(), polish = NA, monitor = 1,
    xstar = 1:2, zeta0 = 1:2, threads = -1, history = -1, control = 1, args = 1, args = list(1)
  )
  for (k in seq_along(bad)) {
    expect_refused(do.call(amd, c(list(nearest, NULL, simplex), bad[k])), names(bad)[k])
  }
})

test_that("short option names are not taken for longer arguments", {
  expect_identical(dim(example_problem("logistic", n = 12, d = 4, p = 2)$X), c(12L, 4L))
  expect_gt(safe_step(distance, simplex, "amdr", lipschitz = 1, d = 3), 0)
  steps <- function(...) amd(nearest, centre, step = 0.5, maxit = 3, tol = 0, ...)$x
  expect_equal(steps(r = 4), steps(momentum = (0:10 + 4) / 4))
})

test_that("wrong problems are errors that name the argument and the call", {
  error <- expect_refused(objective_least_squares(diag(3), 1:2), "b")
  expect_identical(conditionCall(error), quote(objective_least_squares(diag(3), 1:2)))
  expect_s3_class(error, "mirroropt_input")
  expect_identical(conditionCall(expect_refused(md(nearest, 1:2), "x0")), quote(md(nearest, 1:2)))
  expect_refused(amd(distance), "x0")
  expect_refused(amd(distance, numeric()), "x0")
  expect_refused(amd(diag(3)), "objective")
  expect_refused(amd(nearest, simplex), "x0")
  expect_refused(amd(nearest, NULL, domain_simplex), "domain")
  expect_refused(amd(nearest, NULL, domain_box(c(0, 0), 1)), "domain|lower")
  expect_refused(amd(nearest, NULL, domain_simplex(upper = 0.2)), "upper")
  expect_refused(amd(nearest, NULL, domain_ball(3, 1), map = "barrier"), "barrier")
  expect_refused(domain_simplex(lower = c(0.6, 0.6)), "lower")
  expect_refused(domain_box(1, 0), "lower")
  expect_refused(domain_box(NA, 1), "lower")
  expect_refused(domain_ball(0.5, 1), "p")
  expect_refused(domain_ball(2, -1), "radius")
  expect_refused(domain_custom(1), "map")
  expect_refused(objective_quadratic(matrix(1, 2, 3)), "Q")
  expect_refused(objective_mixture(-diag(2)), "L")
  expect_refused(objective_mixture(diag(2), c(1, -1)), "weights")
  expect_refused(objective_poisson(diag(2), c(1, -1)), "b")
  expect_refused(amd(objective_design(cbind(1:4, 2 * 1:4)), NULL, simplex), "rank")
})

test_that("every way of ending has the same fields and a feasible point", {
  run <- function(...) amd(slow, NULL, simplex, polish = FALSE, ...)
  fits <- list(
    converged = expect_silent(run()),
    maxit = expect_short(run(maxit = 2), "maxit"),
    maxit = expect_silent(run(maxit = 2, tol = 0)),
    maxtime = expect_short(run(maxtime = 0.01, monitor = function(state) Sys.sleep(0.02))),
    stopped = expect_silent(run(monitor = function(state) state$iteration >= 2))
  )
  expect_identical(unname(vapply(fits, `[[`, "", "status")), names(fits))
  for (fit in fits) {
    expect_named(fit, c(
      "x", "value", "gap", "status", "converged", "message", "iterations", "evaluations", "step",
      "method", "map", "zeta", "elapsed", "history", "certificate", "intercept", "multipliers",
      "restarts", "polish_steps"
    ))
    expect_identical(fit$converged, fit$status == "converged")
    expect_gte(min(fit$x), 0)
    expect_near(sum(fit$x), 1, 1e-14)
    gradient <- crossprod(slow$A, slow$A %*% fit$x - slow$b)
    expect_near(fit$gap, sum(gradient * fit$x) - min(gradient), 1e-11)
  }
})

test_that("history is a data frame at the stride asked for, and verbose prints", {
  run <- function(...) md(slow, NULL, simplex, step = 0.01, maxit = 25, tol = 0, ...)
  fit <- run(history = 10)
  expect_s3_class(fit$history, "data.frame")
  expect_named(fit$history, c("iteration", "value", "gap", "step", "time", "phase"))
  expect_identical(fit$history$iteration, c(0, 10, 20, 25))
  expect_equal(fit$history$value[4], fit$value)
  expect_identical(NROW(run()$history), 0L)
  expect_output(run(verbose = TRUE), "gap")
})

test_that("a summary lists equal weights in order, and calls an estimate one", {
  lines <- function(fit) capture.output(summary(fit))
  even <- lines(amd(objective_quadratic(diag(6)), NULL, simplex))
  expect_identical(sub("^ *(\\d).*", "\\1", grep(" 0.166667$", even, value = TRUE)), paste(1:6))
  expect_match(even, "at most", all = FALSE)
  guessed <- lines(amd(function(x) sum(x * 1:3), centre, simplex))
  expect_match(guessed, "an estimated", all = FALSE)
  expect_match(guessed, "1 of 3 weights is", all = FALSE)
})

test_that("the help lists the options of the core", {
  page <- tools::Rd_db("mirroropt")[["amd.Rd"]]
  lines <- strsplit(paste(as.character(page), collapse = ""), "\n")[[1]]
  items <- regmatches(lines, regexec("\\\\item\\{\\\\code\\{(\\w+)\\}\\}", lines))
  documented <- unlist(lapply(items, `[`, -1))
  about <- mirror_about()
  expect_setequal(documented, setdiff(about$options, names(formals(amd))))
  expect_identical(about$version, format(packageVersion("mirroropt")))
  expect_match(format(citation("mirroropt")), "2410.19380", all = FALSE)
})

test_that("mirror_about gives the version of CHOLMOD, if there is one", {
  about <- mirror_about()
  expect_named(about, c("version", "kernels", "threads", "options", "cholmod"))
  expect_match(about$cholmod, "^([0-9]+[.][0-9]+[.][0-9]+)?$")
})

value_only <- function(x) distance(x)$value

softmax <- function(zeta) proportions(exp(zeta - max(zeta)))

test_that("each form of a function gives the answer", {
  formula <- deriv(~ ((a - 0.2)^2 + (b - 0.3)^2 + (c - 0.5)^2) / 2, c("a", "b", "c"), TRUE)
  slope <- function(x) x - target
  expect_solution(amd(distance, centre, simplex), target)
  expect_solution(amd(function(x) formula(x[1], x[2], x[3]), centre, simplex), target)
  expect_solution(amd(value_only, centre, simplex, gradient = slope), target)
  expect_solution(amd(value_only, centre, simplex, control = list(gradient = slope)), target)
  expect_solution(amd(sum, centre, domain_box(0, 1), gradient = function(x) rep(1L, 3)), numeric(3))
  skip_if_not_installed("Matrix")
  products <- function(x) {
    miss <- Matrix::Diagonal(3) %*% x - target
    list(value = Matrix::crossprod(miss) / 2, gradient = miss)
  }
  expect_solution(amd(products, centre, simplex), target)
})

test_that("finite differences stay in the domain and are declared", {
  inside <- function(x) {
    stopifnot(x >= 0, abs(sum(x) - 1) < 1e-12)
    sum((x - c(0.8, 0.4, -1))^2)
  }
  fit <- amd(inside, centre, simplex)
  expect_solution(fit, c(0.7, 0.3, 0), 1e-5)
  expect_match(fit$message, "estimate")
  expect_solution(amd(value_only, c(5, 5, 5)), target, 1e-5)
})

test_that("args reach the objective and the gradient as they are", {
  value <- function(beta, x, code) sum((beta - x)^2) / 2 + is.numeric(code)
  slope <- function(beta, x, code) beta - x
  args <- list(x = target, code = quote(stop("evaluated")))
  expect_solution(amd(value, centre, simplex, gradient = slope, args = args), target)
  expect_solution(md(value, centre, control = list(gradient = slope), args = unname(args)), target)
  expect_near(duality_gap(value, target, simplex, slope, args), 0)
  expect_true(check_gradient(value, centre, simplex, slope, args)$ok)
  expect_refused(amd(value, centre, code = 1), "code")
})

test_that("a callback sees the shape and names of x0, and so does the result", {
  goal <- matrix(1:6 / 10, 2, dimnames = list(c("a", "b"), NULL))
  for (goal in list(goal, array(1:8 / 10, c(2, 2, 2)), c(u = 0.1, v = 0.2))) {
    shaped <- function(x) {
      stopifnot(identical(attributes(x), attributes(goal)))
      list(value = sum((x - goal)^2), gradient = 2 * (x - goal))
    }
    watch <- function(state) stopifnot(identical(attributes(state$x), attributes(goal)))
    expect_equal(amd(shaped, 0 * goal, domain_box(0, 1), monitor = watch)$x, goal, tolerance = 1e-7)
  }
})

test_that("a condition from any callback arrives unchanged", {
  mine <- errorCondition("mine", detail = 1:3, class = "my_error")
  throw <- function(...) stop(mine)
  caught <- function(call) expect_identical(tryCatch(call, error = identity), mine)
  for (solver in solvers) {
    caught(solver(throw, centre, simplex))
    caught(solver(turning(throw), centre, simplex))
    caught(solver(value_only, centre, simplex, gradient = throw))
    caught(solver(nearest, centre, simplex, monitor = throw))
  }
  caught(amd(nearest, NULL, domain_custom(throw)))
  caught(md(nearest, NULL, domain_custom(throw)))
  caught(amd(nearest, centre, domain_custom(softmax, inverse = throw)))
  caught(amd(nearest, NULL, domain_custom(softmax, minimizer = throw)))
  caught(bregman(domain_custom(softmax, divergence = throw), centre, target))
  caught(mirror_flow(turning(throw, 20), centre, simplex, 0:5))
  caught(check_gradient(turning(throw), centre, simplex))
  caught(duality_gap(throw, centre, simplex))
  error <- expect_error(amd(function(x) x + "a", centre), "non-numeric")
  expect_false(inherits(error, "mirroropt_error"))
})

test_that("warnings, messages and other exits pass through a run", {
  noisy <- turning(function(x) {
    warning("careful")
    distance(x)
  })
  expect_setequal(capture_warnings(fit <- amd(noisy, centre, simplex)), "careful")
  expect_solution(fit, target)
  expect_identical(tryCatch(amd(noisy, centre), warning = conditionMessage), "careful")
  expect_identical(callCC(function(leave) amd(turning(function(x) leave(7)), centre)), 7)
  endless <- function(x) amd(endless, x)
  # R runs no calling handlers on a full stack, and expect_error() is one.
  expect_match(tryCatch(amd(endless, centre), error = conditionMessage), "nested too deeply|stack")
})

test_that("results of the wrong length or type are errors", {
  results <- list(
    NULL, "1", 1:2, 1i, sum, list(), list(1, centre), list(value = 1:2, gradient = centre),
    list(value = 1, gradient = 1:2), list(value = 1, gradient = letters[1:3]),
    structure(1, gradient = numeric())
  )
  for (result in results) {
    for (from in c(1, 3)) {
      expect_refused(amd(turning(function(x) result, from), centre), "value|gradient|objective")
    }
  }
  expect_refused(amd(value_only, centre, gradient = function(x) NULL), "gradient")
  expect_refused(amd(nearest, NULL, domain_custom(function(zeta) 1)), "map")
})

test_that("NaN is an error at the start, and never a convergence later", {
  for (result in list(list(value = NaN, gradient = centre), list(value = 1, gradient = NA + 1:3))) {
    expect_refused(amd(function(x) result, centre, simplex), "x0|start")
    fit <- expect_short(amd(turning(function(x) result, 2), c(0.9, 0.05, 0.05), simplex))
    expect_true(all(is.finite(fit$x)))
  }
})

test_that("a callback may keep or change its vector", {
  kept <- copies <- list()
  keeper <- function(x) {
    kept[[length(kept) + 1]] <<- x
    copies[[length(copies) + 1]] <<- x + 0
    result <- distance(x)
    x[1] <- 99
    result
  }
  expect_solution(amd(keeper, centre, simplex), target)
  expect_identical(kept, copies)

  promises <- list()
  lazy <- function(state) promises[[length(promises) + 1]] <<- function() state$iteration
  md(nearest, centre, step = 0.1, maxit = 4, tol = 0, monitor = lazy)
  expect_identical(tail(vapply(promises, do.call, 0, list()), 4), c(1, 2, 3, 4))
})

test_that("a callback may solve problems, fail at them, and collect garbage", {
  # Half the squared distance to the simplex is least at the point of the box nearest to it.
  outer <- function(x) {
    try(amd(function(x) stop("inner"), x), silent = TRUE)
    inner <- amd(objective_least_squares(diag(3), x), NULL, simplex)
    gc(full = FALSE)
    list(value = inner$value, gradient = x - inner$x)
  }
  expect_solution(amd(outer, c(1, 2, 3), domain_box(0.5, 3)), rep(0.5, 3))
})

test_that("only TRUE from a monitor stops the run", {
  run <- function(monitor) md(nearest, centre, step = 0.1, maxit = 5, tol = 0, monitor = monitor)
  for (result in list(NULL, 1, NA, FALSE, "stop", list(TRUE), c(TRUE, TRUE))) {
    expect_identical(run(function(state) result)$status, "maxit")
  }
  last <- NULL
  fit <- run(function(state) (last <<- state)$iteration == 3)
  expect_named(last, c("iteration", "x", "value", "gap", "step", "time", "phase"))
  expect_identical(fit$iterations, 3)
  expect_equal(last$x, target + 0.9^3 * (centre - target))
})

test_that("a softmax written in R gives the iterates of the built-in one", {
  custom <- domain_custom(softmax, log, minimizer = function(g) replace(0 * g, which.min(g), 1))
  for (solver in list(amd, md)) {
    run <- function(domain) solver(nearest, c(0.7, 0.2, 0.1), domain, step = 1, maxit = 30, tol = 0)
    expect_near(run(custom)$x, run(simplex)$x, 1e-12)
    expect_near(run(custom)$gap, run(simplex)$gap, 1e-12)
    expect_solution(solver(nearest, NULL, custom), target, 1e-6)
  }
  expect_solution(amd(distance, NULL, domain_custom(softmax, dimension = 3)), target, 1e-5)
})

test_that("check_gradient finds the wrong coordinate", {
  expect_true(check_gradient(distance, centre, simplex)$ok)
  expect_true(check_gradient(nearest, c(0, 0, 1), simplex)$ok)
  slip <- function(x) list(value = sum(x^2), gradient = c(2, 3, 2) * x)
  check <- check_gradient(slip, target, domain_box(0, 1))
  expect_false(check$ok)
  expect_near(c(check$coordinate, check$gradient, check$estimate), c(2, 0.9, 0.6), 1e-6)
  expect_output(print(check), check$message, fixed = TRUE)
})

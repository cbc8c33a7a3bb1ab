# Every path through the compiled binding, with garbage collected at short intervals.
tortured <- function(code) {
  compiling <- compiler::enableJIT(0)
  on.exit({
    gctorture2(0)
    compiler::enableJIT(compiling)
  })
  gctorture2(17)
  code
}

test_that("results are the same under gctorture", {
  start <- matrix(c(0.5, 0.25, 0.25), dimnames = list(c("a", "b", "c"), "x"))
  edited <- replace(nearest, "A", list(ts(matrix(c(1:8, 0L), 3))))
  custom <- domain_custom(identity, divergence = function(x, z) sum(x - z))
  slope <- function(x) 1:3
  watch <- function(state) state$iteration == 1
  calls <- expression(
    amd(distance, start, simplex, step = 1, history = TRUE, monitor = watch)$history$x1,
    md(sum, c(a = 1L, b = 2L, c = 3L), gradient = slope, step = 1, maxit = 2, tol = 0)$x,
    amd(edited, NULL, simplex, control = list(map = "projection"))$x,
    amd(objective_least_squares(diag(2), diag(2)), NULL, simplex)$status,
    bregman(custom, 1:3, 3:5),
    example_problem("quadratic", d = 2),
    tryCatch(amd(function(x) stop("no"), 1), error = conditionMessage),
    tryCatch(amd(nearest, 1i), error = conditionMessage),
    tryCatch(amd(nearest, 1:3, simplex), warning = conditionMessage)
  )
  for (call in calls) {
    expected <- eval(call)
    expect_same(tortured(eval(call)), expected)
  }
})

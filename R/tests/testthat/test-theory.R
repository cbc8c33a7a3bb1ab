test_that("the toy problem has the published values", {
  toy <- example_problem("toy")
  expected <- list(
    amd = c(1.911361409e-04, 1.241431227e-05, 7.618623228e-10),
    amdr = c(1.582603093e-04, 6.381716615e-05, 8.450901098e-09),
    md = c(1.912914292e-04, 1.896655994e-04, 1.108422678e-04)
  )
  written <- function(x) list(value = sum((x - 0.5)^10) / 10, gradient = (x - 0.5)^9)
  for (method in names(solvers)) {
    for (objective in list(toy$objective, written)) {
      options <- list(step = 1, maxit = 1000, tol = 0, history = TRUE)
      fit <- solvers[[method]](objective, toy$x0, toy$domain, control = options)
      expect_near(fit$history$value[c(10, 100, 1000) + 1] / expected[[method]], rep(1, 3), 1e-8)
    }
  }
})

test_that("at the safe step the Lyapunov function falls and the bound holds", {
  for (method in c("amd", "md")) {
    fit <- solvers[[method]](nearest, c(0.8, 0.1, 0.1), simplex,
      step = safe_step(nearest, simplex, method), maxit = 50, tol = 0, history = TRUE,
      xstar = target
    )
    expect_lte(max(diff(fit$history$lyapunov)), 1e-14)
    expect_true(all(fit$history$value <= fit$history$bound))
  }
})

test_that("safe_step has the constants of the paper", {
  Q <- crossprod(gaussian(6, 4))
  expect_equal(safe_step(objective_quadratic(Q), simplex), 1 / max(abs(Q)))
  expect_equal(safe_step(objective_quadratic(Q)), 1 / norm(Q, "2"), tolerance = 1e-3)
  expect_equal(safe_step(distance, domain_box(0, 1), lipschitz = 2), 2)
  expect_gt(safe_step(objective_quadratic(Q), simplex, at = rep(0.25, 4)), 1 / max(abs(Q)))
  expect_refused(safe_step(distance, simplex), "lipschitz")
  expect_refused(safe_step(nearest, simplex, "newton"), "method")
})

test_that("the geometry has its closed forms", {
  zeta <- c(a = 0.5, b = -1, c = 2)
  expect_equal(mirror_map(simplex, zeta), proportions(exp(zeta)))
  expect_equal(mirror_map(domain_box(0, 1), zeta), plogis(zeta))
  expect_equal(mirror_map(domain_box(0, 1), zeta, map = "projection"), c(a = 0.5, b = 0, c = 1))
  expect_equal(domain_project(domain_ball(2, 1), zeta), zeta / sqrt(sum(zeta^2)))
  expect_equal(domain_project(simplex, c(0.9, 0.5, -1)), c(0.7, 0.3, 0))
  expect_equal(bregman(simplex, c(0, 0.5, 0.5), target), sum(0.5 * log(0.5 / target[-1])))
  expect_equal(duality_gap(nearest, centre, simplex), 0.5 - 1 / 3)
  expect_equal(duality_gap(nearest, centre), distance(centre)$value)
  expect_identical(duality_gap(distance, centre), Inf)
  for (domain in list(simplex, domain_box(-1, 2), domain_ball(1.5, 2), domain_euclidean())) {
    expect_equal(mirror_map(domain, mirror_inverse(domain, target)), target)
  }
  expect_refused(mirror_map(simplex, c(1, NA)), "zeta")
  expect_refused(bregman(simplex, centre, c(0.5, 0.5)), "z")
  expect_refused(duality_gap(nearest, 1:2, simplex), "x")
})

test_that("the flows match exponentials and Bessel functions", {
  square <- objective_quadratic(diag(c(1, 4)))
  times <- c(0.5, 1, 3, 8)
  phase <- outer(times, c(u = 1, v = 2))
  plain <- mirror_flow(square, c(u = 1, v = 1), times = times, accelerated = FALSE)
  expect_equal(plain$x, exp(-phase^2 / times), tolerance = 1e-6)
  expect_identical(plain$t, times)
  # With r = 2, x'' + (3/t) x' + w^2 x = 0.
  fast <- mirror_flow(square, c(1, 1), times = times, r = 2, xstar = c(0, 0))
  expect_near(fast$x, 2 * besselJ(phase, 1) / phase, 1e-6)
  expect_equal(fast$value, drop(fast$x^2 %*% c(0.5, 2)))
  expect_lt(max(diff(fast$lyapunov)), 0)
})

test_that("primal and dual flows agree, and bad times are errors", {
  flow <- function(...) mirror_flow(distance, c(0.8, 0.1, 0.1), simplex, ...)
  expect_near(flow(0:5, form = "primal")$x, flow(0:5)$x, 1e-6)
  expect_same(flow(0:5, control = list(accelerated = FALSE)), flow(0:5, FALSE))
  expect_identical(dim(flow(2)$x), c(1L, 3L))
  expect_refused(flow(c(2, 1)), "times")
  expect_refused(flow(-1), "times")
})

test_that("example problems depend on their seed alone", {
  withr::local_seed(1)
  state <- .Random.seed
  problem <- example_problem("quadratic", d = 5)
  expect_identical(.Random.seed, state)
  expect_identical(example_problem("quadratic", d = 5, seed = 1), problem)
  expect_false(identical(example_problem("quadratic", d = 5, seed = 2)$B, problem$B))
  expect_equal(problem$Q, crossprod(problem$B))
  expect_solution(amd(problem$objective, problem$x0, problem$domain), simplex_qp(problem$Q), 1e-6)
  logistic <- example_problem("logistic", n = 30, d = 4)
  fit <- amd(logistic$objective, logistic$x0, logistic$domain)
  expect_equal(fit$value, logistic_loss(fit$x, logistic$X, logistic$y)$value)
  expect_refused(example_problem("cubic"), "name")
})

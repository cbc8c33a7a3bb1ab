shuffled <- c("CAC", "DAX", "FTSE", "SMI")
least_risk <- function(...) setNames(simplex_qp(covariance, ...), assets)

# A signature of three cell types on eight genes, and an exact blend of them.
signature <- `dimnames<-`(abs(gaussian(8, 3)), list(paste0("gene", 1:8), c("T", "B", "NK")))
shares <- c(T = 0.3, B = 0.5, NK = 0.2)
blend <- drop(signature %*% shares)
unmix <- function(b, A = signature) amd(objective_least_squares(A, b), NULL, simplex)

test_that("the same names in another order are matched, along the coordinates", {
  start <- setNames(c(0.1, 0.2, 0.3, 0.4), shuffled)
  expect_weights(expect_silent(amd(risk, start, simplex)), least_risk())
  expect_equal(amd(risk, start, simplex, maxit = 0, tol = 0)$x, start[assets])
  expect_equal(amd(risk, t(start), simplex, maxit = 0, tol = 0)$x, t(start[assets]))
  caps <- c(FTSE = 0.2, DAX = 1, SMI = 1, CAC = 1)
  capped <- amd(risk, NULL, domain_simplex(upper = caps))
  expect_weights(capped, least_risk(upper = caps[assets]))
  expect_near(capped$x, c(0.144, 0.537, 0.120, 0.200), 1e-3)
  cost <- setNames(c(0.3, -0.2, 0.1, 0), shuffled)
  for (c in list(cost, t(cost), as.matrix(cost), as.data.frame(t(cost)), as.table(cost))) {
    expect_weights(amd(objective_quadratic(covariance, c), NULL, simplex), least_risk(cost[assets]))
  }
  expect_weights(amd(objective_quadratic(covariance[shuffled, ]), NULL, simplex), least_risk())
  expect_weights(amd(objective_quadratic(`colnames<-`(covariance, NULL)), NULL, simplex), {
    least_risk()
  })
})

test_that("points and options along the coordinates are matched too", {
  best <- least_risk()
  expect_lt(duality_gap(risk, best[shuffled], simplex), 1e-9)
  trace <- function(xstar) amd(risk, NULL, simplex, step = 0.1, xstar = xstar, history = TRUE)
  expect_identical(trace(best[shuffled])$history$lyapunov, trace(best)$history$lyapunov)
  expect_equal(domain_project(domain_box(upper = c(b = 1)), c(a = 5, b = 5)), c(a = 5, b = 1))
  expect_equal(bregman(domain_euclidean(), c(a = 1, b = 2), c(b = 2, a = 1)), 0)
  flow <- mirror_flow(risk, c(CAC = 0.1, DAX = 0.2, FTSE = 0.3, SMI = 0.4), simplex, 0:1)
  expect_equal(flow$x[1, ], c(DAX = 0.2, SMI = 0.4, CAC = 0.1, FTSE = 0.3))
})

test_that("a function's coordinates are those of its start", {
  fit <- amd(function(x) (x[["u"]] - 3)^2 + (x[["v"]] - 3)^2, c(v = 0, u = 0), {
    domain_box(upper = c(u = 1))
  })
  expect_equal(fit$x, c(v = 3, u = 1), tolerance = 1e-6)
  expect_named(amd(distance, centre, domain_box(c(a = 0, b = 0, c = 0)))$x, NULL)
  expect_refused(amd(distance, c(a = 0, b = 0, c = 0), domain_box(c(a = 0, z = 0))), "1 matches")
})

test_that("the same names in another order are matched, along the rows", {
  order <- c(3, 8, 1, 5, 2, 7, 4, 6)
  expect_weights(expect_silent(unmix(blend[order])), shares)
  expect_weights(unmix(data.frame(blend)[order, , drop = FALSE], data.frame(signature)), shares)
  many <- unmix(cbind(one = blend, pure = signature[, "B"])[order, ])
  expect_equal(many$x, cbind(one = shares, pure = c(0, 1, 0)))
  expect_named(many$certificate, c("one", "pure"))
  counts <- round(10 * blend)
  labels <- factor(blend > median(blend))
  makers <- list(
    function(k) objective_poisson(signature, counts[k]),
    function(k) objective_mixture(signature, counts[k]),
    function(k) objective_logistic(signature, labels[k])
  )
  for (make in makers) {
    expect_identical(amd(make(order), NULL, simplex)$x, amd(make(1:8), NULL, simplex)$x)
  }
})

test_that("sparse matrices are matched by name", {
  skip_if_not_installed("Matrix")
  sparse <- function(x) as(x, "CsparseMatrix")
  expect_weights(unmix(sparse(as.matrix(rev(blend))), sparse(signature)), shares)
  banded <- covariance * (abs(row(covariance) - col(covariance)) < 2) + diag(4)
  fit <- amd(objective_quadratic(sparse(banded[shuffled, ])), NULL, simplex)
  expect_weights(fit, setNames(simplex_qp(banded), assets))
})

test_that("a short named vector applies to its names alone", {
  on <- function(...) expect_silent(amd(risk, NULL, domain_simplex(...)))
  expect_weights(on(upper = c(FTSE = 0.3)), least_risk(upper = c(1, 1, 1, 0.3)))
  expect_near(on(upper = c(FTSE = 0.3))$x, c(0.117, 0.495, 0.088, 0.300), 1e-3)
  expect_weights(on(upper = c(FTSE = 0.3, SMI = 0.2)), least_risk(upper = c(1, 0.2, 1, 0.3)))
  expect_weights(on(lower = c(CAC = 0.4), upper = c(FTSE = 0.3, SMI = 0.2)), {
    least_risk(lower = c(0, 0, 0.4, 0), upper = c(1, 0.2, 1, 0.3))
  })
  expect_weights(on(upper = quantile(c(0.2, 0.4), 0.5)), least_risk(upper = 0.3))
  expect_weights(amd(objective_quadratic(covariance, c(DAX = -1)), NULL, simplex), {
    least_risk(c(-1, 0, 0, 0))
  })
  apart <- amd(risk, NULL, domain_box(c(DAX = 1), c(SMI = -1)))
  expect_identical(apart$x[1:2], c(DAX = 1, SMI = -1))
  beside_unnamed <- objective_least_squares(cbind(1, a = c(1, 0, 0), b = c(0, 1, 0)), c(-1, -1, 0))
  expect_near(amd(beside_unnamed, NULL, domain_box(c(b = 0)))$x, c(-0.5, -0.5, 0))
  expect_refused(domain_simplex(upper = c(FTSE = NA)), "upper")
  expect_refused(on(lower = c(DAX = 0.6, SMI = 0.6)), "lower")
})

test_that("a warm start on other assets keeps the weights of those that remain", {
  on <- function(names) objective_quadratic(covariance[names, names])
  first <- function(objective, x0) expect_silent(amd(objective, x0, simplex, maxit = 0, tol = 0))$x
  earlier <- amd(on(c("FTSE", "SMI", "CAC")), NULL, simplex)
  kept <- c(earlier$x, DAX = 0)
  expect_equal(first(risk, earlier), kept[assets])
  expect_equal(first(risk, earlier$x), kept[assets])
  expect_equal(first(on(c("SMI", "DAX", "FTSE")), earlier), kept[c("SMI", "DAX", "FTSE")])
  expect_equal(first(on(c("SMI", "FTSE")), earlier), kept[c("SMI", "FTSE")])
  for (solver in solvers) {
    expect_weights(expect_silent(solver(risk, earlier, simplex)), least_risk())
  }
  expect_named(first(on(c("DAX", "CAC")), amd(on(c("SMI", "FTSE")), NULL, simplex)), {
    c("DAX", "CAC")
  })
  run <- function(objective, x0, maxit) {
    md(objective, x0, simplex, step = 0.1, maxit = maxit, tol = 0)
  }
  expect_equal(run(risk, run(on(shuffled), NULL, 5), 5)$x, run(risk, NULL, 10)$x)
})

test_that("a start for many right-hand sides is matched both ways", {
  both <- cbind(one = blend, pure = signature[, "B"])
  earlier <- unmix(both[, 2:1], signature[, 3:1])
  again <- amd(objective_least_squares(signature, both), earlier, simplex, maxit = 0, tol = 0)
  expect_equal(again$x, cbind(one = shares, pure = c(0, 1, 0)))
})

test_that("names that overlap in part are read by position, and say so", {
  renamed <- setNames(blend, replace(names(blend), 3, "GENE3"))
  expect_warning(fit <- unmix(renamed), "`b`.*7 of.*position 3.*GENE3.*gene3", class = {
    "mirroropt_names"
  })
  expect_weights(fit, shares)
  expect_refused(unmix(blend[-1]), "`b` has 7 names.*`A` has 8.*7 match")
  expect_refused(unmix(c(blend[-1], other = 1, more = 2)), "7 match")
  caps <- c(DAX = 1, SMI = 1, CAC = 1, UK = 0.3)
  expect_warning(fit <- amd(risk, NULL, domain_simplex(upper = caps)), "upper.*UK.*FTSE")
  expect_weights(fit, least_risk(upper = caps))
  expect_refused(amd(risk, NULL, domain_simplex(upper = caps[3:4])), "upper.*1 matches")
  expect_warning(fit <- amd(risk, caps / 3.3, simplex), "x0.*UK.*FTSE")
  expect_named(fit$x, assets)
})

test_that("time series whose dates differ are read by position, and say so", {
  others <- returns[, -1]
  expected <- unmix(c(returns[, 1]), unclass(others))$x
  expect_identical(expect_silent(unmix(returns[, 1], others))$x, expected)
  expect_warning(fit <- unmix(stats::lag(returns[, 1]), others), "dates.*1991\\(130\\)")
  expect_identical(fit$x, expected)
  expect_refused(unmix(window(returns[, 1], 1992), others), "dates.*1729 match")
  skip_if_not_installed("zoo")
  days <- as.Date("2020-01-01") + 0:7
  A <- zoo::zoo(unname(signature), days)
  expect_solution(expect_silent(unmix(zoo::zoo(unname(blend), days), A)), shares)
  expect_warning(unmix(zoo::zoo(unname(blend), days + 1), A), "2020-01-02.*2020-01-01")
})

test_that("missing, repeated or wholly different names mean position, silently", {
  odd <- list(NULL, letters[1:8], rev(names(blend))[c(1, 1:7)], c("", names(blend)[1:7]), {
    c(NA, names(blend)[1:7])
  })
  for (names in odd) {
    expect_weights(expect_silent(unmix(setNames(blend, names))), shares)
    expect_weights(expect_silent(unmix(blend, `rownames<-`(signature, names))), shares)
  }
  twice <- objective_quadratic(`dimnames<-`(covariance, list(NULL, c("a", "a", "b", "c"))))
  expect_solution(amd(twice, NULL, domain_simplex(upper = c(a = 0.3))), least_risk(upper = 0.3))
})

test_that("names that the objective lacks are still matched with each other", {
  numbered <- objective_least_squares(as.data.frame(diag(3)), c(5, 5, 5))
  box <- domain_box(c(a = 0, b = 6, c = 0), c(c = 1, b = 7, a = 2))
  expect_weights(expect_silent(amd(numbered, NULL, box)), c(V1 = 2, V2 = 6, V3 = 1))
  level <- matrix(1, 2, dimnames = list(1:2, NULL))
  expect_solution(amd(objective_least_squares(level, c(u = 0, v = 4), c(v = 3, u = 1))), 3)
})

test_that("names match across encodings, and a model frame's numbered rows are matched", {
  accented <- c("caf\u00e9", "th\u00e9")
  pair <- objective_least_squares(`colnames<-`(diag(2), accented), c(5, 5))
  caps <- setNames(2:1, iconv(rev(accented), "UTF-8", "latin1"))
  expect_solution(amd(pair, NULL, domain_box(0, caps)), 1:2)
  frame <- data.frame(y = c(gaussian(300, 1)), z = c(gaussian(300, 1, seed = 2)))
  for (rows in list(1:300, 300:1)) {
    y <- model.response(model.frame(y ~ z, frame[rows, ]))
    expect_equal(amd(objective_least_squares(model.matrix(~z, frame), y))$x, coef(lm(y ~ z, frame)))
  }
})

test_that("objects of the first release, and edited ones, are matched when they are solved", {
  saved <- structure(
    list(type = "least_squares", A = signature, b = rev(blend)),
    class = "mirroropt_objective"
  )
  expect_weights(amd(saved, NULL, simplex), shares)
  edited <- simplex
  edited$upper <- c(FTSE = 0.3)
  expect_weights(amd(risk, NULL, edited), least_risk(upper = c(1, 1, 1, 0.3)))
})

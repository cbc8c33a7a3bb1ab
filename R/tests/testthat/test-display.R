named <- objective_least_squares(`colnames<-`(diag(3), c("ash", "elm", "oak")), c(0.4, -1, 0.8))

traced <- function(solver, domain = simplex) {
  solver(named, NULL, domain, step = 0.5, maxit = 40, tol = 0, history = TRUE)
}

test_that("the summary has the status, the value and the nonzero weights by size", {
  fit <- amd(named, NULL, simplex)
  expect_equal(coef(fit), c(ash = 0.3, elm = 0, oak = 0.7))
  text <- capture_output(print(summary(fit)))
  expect_match(text, "converged.*0\\.51.*oak +0\\.7.*ash +0\\.3")
  expect_false(grepl("elm", text))
  expect_identical(capture_output(expect_invisible(print(fit))), text)
  expect_false(grepl("ash", capture_output(print(fit, top = 1))))
  fit$x <- "edited"
  expect_refused(summary(fit), "x")
})

test_that("large problems and results print in a few lines", {
  objective <- objective_least_squares(gaussian(200, 100), gaussian(200, 50))
  expect_output(print(objective), "least_squares.*200 x 100")
  expect_output(print(domain_ball(1.5, 2)), "ball.*p +1.5.*radius +2")
  expect_output(print(domain_custom(exp)), "map +a function")
  many <- amd(objective, NULL, domain_box(-1, 1))
  flat <- amd(function(x) structure(sum(x^2), gradient = 2 * x), gaussian(9, 9), domain_box(-9, 9))
  for (object in list(objective, many, flat, domain_euclidean())) {
    expect_true(length(capture.output(print(object))) %in% 1:20)
  }
})

test_that("convergence is drawn on log axes, a curve for each result", {
  withr::local_pdf(NULL)
  fast <- traced(amd)
  curves <- plot(fast, traced(md), own = traced(amdr), main = "Three", col = 1:3)
  expect_named(curves, c("amd", "md", "own"))
  expect_equal(curves$amd[, "y"], fast$history$gap)
  expect_true(par("xlog") && par("ylog"))
  curve <- plot(fast, against = "time", optimum = 0.5)[[1]]
  expect_equal(curve[[nrow(curve), "y"]], fast$value - 0.5)
  expect_silent(plot(amd(named, NULL, simplex, history = TRUE)))
  expect_silent(plot(amd(named, amd(named, NULL, simplex), simplex, history = TRUE)))
  expect_gt(nrow(plot(traced(md, domain_euclidean()))[[1]]), 30)
  fast$history$gap[1:39] <- Inf
  expect_identical(nrow(plot(fast)[[1]]), 41L)
  expect_named(plot(fast, fast), c("amd 1", "amd 2"))
})

test_that("weights are drawn for few, many and several problems", {
  withr::local_pdf(NULL)
  margins <- par("mai")
  fit <- amd(named, NULL, simplex)
  expect_equal(plot(fit)[, 1], fit$x)
  expect_identical(colnames(plot(fit, traced(md), "weights")), c("amd", "md"))
  expect_identical(par("mai"), margins)
  for (problems in c(1L, 3L, 20L)) {
    wide <- amd(objective_least_squares(diag(60), gaussian(60, problems)))
    expect_identical(dim(plot(wide, lwd = 3)), c(60L, problems))
  }
  expect_silent(plot(amd(objective_quadratic(diag(2)))))
})

test_that("the triangle shows the path from the centre to the answer", {
  withr::local_pdf(NULL)
  path <- plot(amd(named, NULL, simplex, history = TRUE), "triangle")[[1]]
  expect_near(path[1, ], c(0.5, sqrt(3) / 6))
  expect_near(path[nrow(path), ], 0.7 * c(0.5, sqrt(3) / 2))
})

test_that("a plot that cannot be drawn says why", {
  withr::local_pdf(NULL)
  fit <- amd(named, NULL, simplex)
  pair <- amd(objective_quadratic(diag(2)), NULL, simplex, history = TRUE)
  expect_refused(plot(fit, "convergence"), "history = TRUE")
  expect_refused(plot(fit, "triangle"), "history = TRUE")
  expect_refused(plot(pair, "triangle"), "three")
  expect_refused(plot(traced(md, domain_box(0, 1)), "triangle"), "simplex")
  expect_refused(plot(fit, pair, "weights"), "dimension")
  expect_refused(plot(fit, "pie"), "which")
  expect_refused(plot(pair, labels = c("a", "b")), "labels")
})

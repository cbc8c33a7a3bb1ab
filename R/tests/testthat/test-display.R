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

test_that("the summary names the constraints that bind, with their multipliers", {
  # x = (0.25, 0.25, 0.5), so the gradient is (-0.15, 1.25, -0.3).
  rows <- rbind(floor = c(0, 1, 0), slack = c(1, 1, 0))
  fit <- amd(named, NULL, domain_linear(rows, c(0.25, 0), 2, domain_simplex(upper = 0.5)))
  text <- capture_output(print(fit))
  expect_match(text, "total +0.15\n +row floor +-1.4 +lower\n +bound oak +0.15 +upper$")
})

test_that("an unconstrained fit has coordinates and an intercept, and no weights", {
  fit <- amd(objective_least_squares(mtcars[c("hp", "wt")], mtcars$mpg, intercept = TRUE))
  shown <- signif(coef(lm(mpg ~ hp + wt, mtcars)), 6)
  text <- capture_output(print(fit))
  expect_match(text, sprintf("intercept %s\n.*hp +%s\n +wt +%s$", shown[1], shown[2], shown[3]))
  expect_false(grepl("weight|binding", text))
})

test_that("a result of version 0.1 prints and plots", {
  withr::local_pdf(NULL)
  old <- traced(amd)
  old[c("certificate", "intercept", "multipliers", "restarts", "polish_steps")] <- NULL
  old$history$phase <- NULL
  expect_output(print(old), "value 0.51.*oak")
  expect_equal(plot(old)[[1]][, "y"], old$history$gap)
  expect_equal(plot(old, "weights")[, 1], old$x)
})

# The strings of a plot, from an uncompressed PDF of 600 by 420 points, with their positions.
drawn_text <- function(code) {
  file <- withr::local_tempfile()
  withr::with_pdf(file, code, width = 600 / 72, height = 420 / 72, compress = FALSE,
                  useKerning = FALSE)
  lines <- grep(" Tj$", readLines(file, warn = FALSE), value = TRUE, useBytes = TRUE)
  columns <- data.frame(x = 0, y = 0, text = "")
  utils::strcapture("(\\S+) (\\S+) Tm \\((.*)\\) Tj", lines, columns)
}

test_that("convergence marks the phases, counts in whole numbers and follows the certificate", {
  fit <- traced(amd)
  expect_false(any(c("restart", "polish step") %in% drawn_text(plot(fit))$text))
  fit$history <- fit$history[1:3, ]
  fit$history$phase <- 0:2
  text <- drawn_text(plot(fit))$text
  expect_true(all(c("restart", "polish step", "gap", "2") %in% text))
  expect_false("1.5" %in% text)
  fit$certificate <- "estimate"
  expect_true("estimated gap" %in% drawn_text(plot(fit))$text)
  fit$certificate <- "none"
  expect_true("value - least value seen" %in% drawn_text(plot(fit))$text)
})

test_that("a legend that has no empty corner gets room above the curves", {
  withr::local_pdf(NULL)
  falling <- rising <- traced(amd)
  falling$history$gap <- ifelse(1:41 > 6, 0.01, 0.1)
  rising$history$gap <- 0.11 - falling$history$gap
  plot(falling, rising)
  expect_gt(10^par("usr")[[4]], 0.13)
  plot(falling, rising, ylim = c(0.01, 0.1))
  expect_lt(10^par("usr")[[4]], 0.11)
})

test_that("names stay on the page, however long and however many", {
  A <- `colnames<-`(diag(30), c(strrep("long ", 30), state.name[1:29]))
  for (problems in c(1, 20)) {
    text <- drawn_text(plot(amd(objective_least_squares(A, gaussian(30, problems)))))
    expect_true(all(state.name[1:29] %in% text$text))
    expect_true(all(text$x > 0 & text$y > 0))
  }
})

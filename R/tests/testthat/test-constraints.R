gain <- colMeans(returns)
rows <- rbind(gain = gain, euro = c(1, 0, 1, 0))

test_that("rows and their multipliers match quadprog, under every method", {
  domain <- domain_linear(rows, c(0.065, 0.1), c(Inf, 0.5), domain_simplex(upper = 0.55))
  reference <- linear_qp(covariance, 0, rbind(1, rows), c(1, 0.065, 0.1), c(1, Inf, 0.5), 0, 0.55)
  for (solver in solvers) {
    fit <- solver(risk, NULL, domain)
    expect_solution(fit, reference$x, 1e-6)
    expect_near(c(fit$multipliers$total, fit$multipliers$linear), reference$linear, 1e-5)
    expect_near(fit$multipliers$bounds, reference$bounds, 1e-5)
  }
  expect_named(fit$multipliers, c("bounds", "total", "radius", "linear"))
  expect_named(fit$multipliers$linear, c("gain", "euro"))
  expect_named(fit$multipliers$bounds, assets)
  expect_null(fit$multipliers$radius)
})

test_that("a multiplier is how fast the optimum falls as its limit rises", {
  objective <- risk + penalty_linear(-10 * gain)
  cases <- list(
    list(function(h) domain_simplex(1 + h), function(m) m$total),
    list(function(h) domain_simplex(c(0, 0.5 + h)), function(m) m$total),
    list(function(h) domain_simplex(upper = c(SMI = 0.3 + h)), function(m) m$bounds[["SMI"]]),
    list(function(h) domain_box(c(CAC = 0.1 + h)), function(m) m$bounds[["CAC"]]),
    list(function(h) domain_ball(1, 0.5 + h), function(m) m$radius),
    list(function(h) domain_ball(3, 0.3 + h), function(m) m$radius),
    list(function(h) domain_linear(rows, c(euro = 0.6 + h), within = simplex), function(m) {
      m$linear[["euro"]]
    })
  )
  for (case in cases) {
    fits <- lapply(c(-1e-3, 0, 1e-3), function(h) amd(objective, NULL, case[[1]](h)))
    fall <- (fits[[1]]$value - fits[[3]]$value) / 2e-3
    expect_gt(abs(fall), 0.01)
    expect_near(case[[2]](fits[[2]]$multipliers), fall, 1e-4)
  }
  expect_null(amd(nearest, centre, domain_custom(identity, identity))$multipliers)
})

test_that("a row may be a vector, and its columns and limits are matched by name", {
  on <- function(...) expect_silent(amd(risk, NULL, domain_linear(..., within = simplex)))$x
  expected <- on(unname(rows), c(0.065, 0.3))
  expect_equal(on(rows[, 4:1], c(euro = 0.3, gain = 0.065)), expected)
  expect_equal(on(as.data.frame(rows), c(euro = 0.3, gain = 0.065)), expected)
  expect_equal(on(c(CAC = 1, DAX = 1), 0.3), on(rows, c(euro = 0.3)))
  expect_equal(on(rows["euro", ], 0.3), on(unname(rows[2, , drop = FALSE]), 0.3))
  expect_near(on(c(CAC = 1), 0.3, 0.3)[["CAC"]], 0.3, 1e-14)
  nested <- domain_linear(rev(gain), 0.065, within = domain_linear(c(DAX = 1, CAC = 1), 0.3, {
    Inf
  }, simplex))
  expect_equal(amd(risk, NULL, nested)$x, expected)
  skip_if_not_installed("Matrix")
  expect_equal(on(as(rows[, 4:1], "CsparseMatrix"), c(0.065, 0.3)), expected)
})

test_that("an empty set is an error that names what conflicts", {
  empty <- function(...) amd(risk, NULL, domain_linear(...))
  expect_refused(empty(rows, c(gain = 0.1), within = simplex), "empty.*gain")
  capped <- domain_box(upper = c(DAX = 0.1, CAC = 0.1))
  expect_refused(empty(rows, c(euro = 0.5), within = capped), "euro")
  expect_refused(domain_linear(rows, 1, 0), "lower")
  expect_refused(domain_linear(rows, 1:3), "lower")
  expect_refused(domain_linear(rows, within = 1), "within")
  expect_refused(domain_linear(rbind(c(1, NA))), "`A` has NA")
  expect_refused(empty(unname(rows[, 1:3])), "A|domain")
  wrap <- function(inner, k) list(type = "linear", A = gain, within = inner)
  expect_refused(amd(risk, NULL, Reduce(wrap, 1:500, simplex)), "nested too deeply")
})

test_that("a product has a domain for each block, matched by name", {
  currency <- c(FTSE = "other", DAX = "euro", CAC = "euro", SMI = "other")
  halves <- rbind(c(1, 0, 1, 0), c(0, 1, 0, 1))
  fit <- amd(risk, NULL, domain_product(domain_simplex(0.5), currency))
  reference <- linear_qp(covariance, 0, halves, 0.5, 0.5, 0)
  expect_solution(fit, reference$x)
  expect_equal(fit$multipliers$total, c(euro = 1, other = 1) * reference$linear, tolerance = 1e-6)
  expect_equal(amd(risk, NULL, domain_product(domain_simplex(0.5), c(1, 2, 1, 2)))$x, fit$x)
  parts <- list(other = domain_simplex(0.8, upper = c(FTSE = 0.3)), euro = domain_simplex(0.2))
  expected <- linear_qp(covariance, 0, halves, c(0.2, 0.8), c(0.2, 0.8), 0, c(1, 1, 1, 0.3))$x
  expect_solution(amd(risk, NULL, domain_product(parts, currency)), expected)
  unused <- factor(currency, c("other", "yen", "euro"))
  expect_solution(amd(risk, NULL, domain_product(c(parts, yen = list(simplex)), unused)), expected)
  shared <- domain_product(domain_simplex(0.5, upper = c(FTSE = 0.1)), currency)
  expect_solution(amd(risk, NULL, shared), {
    linear_qp(covariance, 0, halves, 0.5, 0.5, 0, c(1, 1, 1, 0.1))$x
  })
  expect_refused(domain_product(simplex, c(1, 2.5, 1)), "blocks.*position 2")
  expect_refused(domain_product(simplex, c(0, 1)), "blocks")
  expect_refused(domain_product(list(simplex, 3), 1:2), "block 2")
  expect_refused(domain_product(list(simplex, simplex), 1:3), "domains")
})

test_that("objectives and domains print as a line or two", {
  lines <- function(object) capture.output(expect_invisible(print(object)))
  expect_identical(lines(risk + 2 * penalty_l1(0.1, c(DAX = 1))), c(
    "Objective: sum of quadratic (Q 4 x 4)", "  + 2 * penalty_l1 (lambda 0.1, centre [DAX = 1])"
  ))
  expect_match(lines(Reduce(`+`, rep(list(penalty_log(1)), 50))), "46 more", all = FALSE)
  expect_identical(lines(domain_linear(rows, 0, within = domain_simplex(0:1))), {
    "Domain: linear (A 2 x 4, lower 0) within simplex (total [0, 1])"
  })
  expect_identical(lines(domain_product(simplex, gl(100, 3))), {
    "Domain: product of 300 coordinates in 100 blocks, each simplex"
  })
})

test_that("the published frontiers are reproduced", {
  for (name in paste0("portfolio", c(1, 2, 5))) {
    objective <- objective_quadratic(read_data(paste0(name, "_Q")))
    means <- c(read_data(paste0(name, "_mean")))
    frontier <- read_data(paste0(name, "_frontier"))
    frontier[, 1] <- pmin(frontier[, 1], max(means))
    fit <- NULL
    variances <- apply(frontier, 1, function(point) {
      fit <<- amd(objective, fit, domain_linear(means, point[1], point[1], simplex))
      if (fit$converged) 2 * fit$value else NA
    })
    expect_near(variances, frontier[, 2], 3e-9, name)
  }
})

test_that("the blood samples are deconvolved on the rows that they share", {
  reference <- read_data("blood_reference", header = TRUE, row.names = 1)
  samples <- read_data("blood_samples", header = TRUE, row.names = 1)
  expect_refused(objective_least_squares(reference, samples), "326 match")
  shared <- reference[sort(rownames(samples)), ]
  fit <- amd(objective_least_squares(shared, samples), NULL, domain_simplex(c(0, 1)))
  expect_true(all(fit$converged))
  expect_near(sum(fit$value), 24.518508973)
  expect_identical(sum(colSums(fit$x) < 1 - 1e-9), 48L)
  expect_near(fit$x[, 1], c(0.041756, 0.059906, 0.106028, 0.062791, 0.105458, 0.610571, 0), 1e-6)
  expect_identical(dimnames(fit$multipliers$bounds), list(colnames(reference), colnames(samples)))
})

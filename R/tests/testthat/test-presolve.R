test_that("bounds stated as rows keep their names and multipliers", {
  rows <- rbind(cap = c(2, 0, 0), both = c(0, 1, 1), floor = c(0, 0, -4), loose = c(1, 0, 0))
  objective <- penalty_ridge(1, c(3, 4, -1))
  fit <- amd(objective, NULL, domain_linear(rows, upper = c(2, 1, 0, 5)))
  expect_solution(fit, c(1, 1, 0), 1e-7)
  expect_named(fit$multipliers$linear, rownames(rows))
  expect_near(fit$multipliers$linear, c(1, 3, 1, 0), 1e-7)
  expect_near(fit$multipliers$bounds, c(0, 0, 0), 1e-7)
})

test_that("any number of such rows is a box", {
  skip_if_not_installed("Matrix")
  d <- 20000
  target <- 2 * sin(seq_len(d))
  rows <- Matrix::sparseMatrix(seq_len(2 * d), rep(seq_len(d), 2), x = rep(c(2, -1), each = d))
  domain <- domain_linear(rows, upper = rep(c(2, 0), each = d))
  fit <- amd(penalty_ridge(1, target), NULL, domain)
  expect_solution(fit, pmin(pmax(target, 0), 1), 1e-7)
  expect_near(fit$multipliers$linear, c(pmax(target - 1, 0) / 2, pmax(-target, 0)), 1e-7)
  expect_near(domain_project(domain, target), fit$x, 1e-7)
})

test_that("an empty domain is explained by the rows as they were given", {
  rows <- rbind(first = c(1, 0), second = c(0, 2), sum = c(1, 1))
  domain <- domain_linear(rows, c(1, 2, -Inf), c(Inf, Inf, 1))
  expect_error(
    amd(penalty_ridge(1), NULL, domain),
    'row 1 ("first") >= 1, row 2 ("second") >= 2, row 3 ("sum") <= 1',
    fixed = TRUE
  )
})

# Polynomials in raw units, with limits on their values or their slopes.

states <- as.data.frame(datasets::state.x77)

test_that("a cubic in years keeps a floor", {
  t <- 1990:2020
  expect_polynomial(t, tanh((t - 2005) / 4), 3, lower = -0.9, known = 0.4362572)
})

test_that("so do other curves in years", {
  t <- 1950:2010
  expect_polynomial(t, plogis((t - 1985) / 5), 3, lower = 0, upper = 1)
  expect_polynomial(1871:1970, datasets::Nile, 3, lower = 870, upper = 1100)
  expect_polynomial(2001:2024, sqrt(1:24), 2, upper = 4.5)
})

test_that("a cubic for air miles keeps a ceiling", {
  expect_polynomial(1937:1960, datasets::airmiles, 3, upper = 20000, known = 155701694)
})

test_that("so does a cubic in the states' areas", {
  expect_polynomial(states$Area, states$Murder, 3, upper = 11, known = 315.39909)
})

test_that("a band on a parabola in populations is not taken for empty", {
  expect_polynomial(states$Population, states$Income, 2, 4000, 5000, known = 8769507.49)
})

test_that("other columns of very large or very small numbers keep their limits", {
  expect_polynomial(states$Area, states$Income, 4, 4300, 4700)
  expect_polynomial(1000 * states$Population, states$Murder, 3, 6, 9)
  expect_polynomial(1e-9 * states$Income, states$Murder, 3, 6.5, 9)
})

test_that("a polynomial rises on a long range", {
  t <- seq(0, 1000, length.out = 50)
  b <- tanh((t - 500) / 125)
  expect_polynomial(t, b, 5, lower = 0, rows = slopes, known = 0.2135243)
  expect_polynomial(t, b, 10, lower = 0, rows = slopes, known = 0.005949323)
})

test_that("others fall or rise on ranges of other sizes", {
  t <- seq(0, 1, length.out = 80)
  expect_polynomial(1e5 * t, exp(-30 * t^2), 6, upper = 0, rows = slopes)
  expect_polynomial(1e-4 * t, pmin(1, 3 * t), 7, lower = 0, rows = slopes)
})

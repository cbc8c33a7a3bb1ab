test_that("a line through timestamps is found, free, boxed or non-negative", {
  i <- 1:600
  line <- objective_least_squares(cbind(1, 1.7e9 + i), 20 + i / 100 + sin(i) / 20)
  for (domain in list(domain_euclidean(), domain_box(-1e9, 1e9), domain_box(c(-Inf, 0)))) {
    fit <- amd(line, NULL, domain)
    expect_true(fit$converged)
    expect_near(fit$value, 0.3750118, 1e-6)
    expect_near(fit$x[2], 0.01000002, 1e-8)
  }
})

test_that("NIST's regressions reach their certified digits", {
  digits <- c(longley = 11, filip = 6.5, pontius = 11, wampler1 = 8, wampler5 = 5)
  for (name in names(digits)) {
    part <- function(suffix) read_data(paste0("nist/", name, "_", suffix))
    fit <- amd(objective_least_squares(part("A"), part("b")))
    expect_true(fit$converged, label = name)
    expect_lte(max(abs(fit$x / c(part("x")) - 1)), 10^-digits[[name]], label = name)
  }
})

test_that("a mixture with an outlier converges", {
  data <- c(qnorm(ppoints(1000, 0.5), sd = 2), 30)
  L <- outer(data, seq(min(data), max(data), length.out = 50), dnorm)
  fit <- amd(objective_mixture(L), NULL, simplex)
  expect_true(fit$converged)
  expect_near(fit$value, 2.117998, 1e-6)
})

test_that("finite differences find each coordinate's scale", {
  rare <- amd(function(p) -dbinom(3, 1e7, p, log = TRUE), 0.5, domain_box(0, 1))
  expect_solution(rare, 3e-7, 1e-10)
  expect_near(rare$value, 1.495922, 1e-6)
  expect_identical(rare$certificate, "estimate")

  data <- qgamma(ppoints(50, 0.5), 2, 2e-7)
  value <- function(x) -sum(dgamma(data, x[1], x[2], log = TRUE))
  gradient <- function(x) {
    c(50 * (digamma(x[1]) - log(x[2])) - sum(log(data)), sum(data) - 50 * x[1] / x[2])
  }
  fit <- amd(value, c(1, 1), domain_box(0))
  expect_true(fit$converged)
  expect_near(fit$value, 849.594138, 1e-5)
  expect_near(fit$x / c(2.045034, 2.052748e-7), c(1, 1), 1e-3)
  expect_true(check_gradient(value, c(2, 1e-7), domain_box(0), gradient)$ok)
  expect_false(check_gradient(value, c(2, 1e-7), domain_box(0), function(x) gradient(x) * 1:2)$ok)

  expect_solution(amd(function(x) sum((x - c(1e12, 2e12))^2), c(0, 0)), c(1e12, 2e12), 1e4)
})

test_that("an entropy written as a function converges, guarded or not", {
  t <- seq(-4, 4, length.out = 1000)
  M <- rbind(t, t^2)
  for (guard in c(0, 1e-300)) {
    entropy <- function(p) {
      miss <- drop(M %*% p) - c(0.5, 0.6)
      logs <- log(pmax(p, guard))
      list(value = sum(p * logs) + 50 * sum(miss^2), gradient = logs + 1 + 100 * drop(miss %*% M))
    }
    for (solver in list(amd, amdr)) {
      fit <- solver(entropy, rep(1e-3, 1000), simplex)
      expect_true(fit$converged)
      expect_near(fit$value, -5.7400485, 2e-7)
    }
  }
})

test_that("an exact non-negative fit converges", {
  fit <- amd(objective_least_squares(gaussian(384, 800), gaussian(384, 1, 2)), NULL, domain_box(0))
  expect_true(fit$converged)
  expect_lt(fit$value, 1e-15)
})

test_that("a multinomial regression on unscaled columns ends promptly", {
  X <- model.matrix(~ Population + Income + Frost, data.frame(state.x77))
  Y <- model.matrix(~ state.region - 1)
  loss <- function(x) {
    scores <- cbind(0, X %*% matrix(x, ncol(X)))
    scores <- scores - apply(scores, 1, max)
    logs <- scores - log(rowSums(exp(scores)))
    list(value = -sum(Y * logs), gradient = c(crossprod(X, exp(logs) - Y)[, -1]))
  }
  fit <- amd(loss, numeric(12), maxit = 3000)
  expect_true(fit$converged)
  scale <- rep(1 / apply(X, 2, max), 3)
  reference <- optim(numeric(12), function(x) loss(x)$value, function(x) loss(x)$gradient,
    method = "BFGS", control = list(parscale = scale, reltol = 1e-16, maxit = 5000)
  )
  expect_near(fit$value, reference$value, 1e-6)
})

test_that("a quadratic that falls without limit does not converge", {
  expect_short(amd(objective_quadratic(rbind(c(1, -1), c(-1, 1)), c(1, -1 + 1e-9))))
})

test_that("a concave function gets no certificate", {
  concave <- function(x) list(value = -sum(1:3 * x^2), gradient = -2 * 1:3 * x)
  fit <- suppressWarnings(amd(concave, c(0.8, 0.1, 0.1), simplex))
  expect_identical(fit$certificate, "none")
  expect_false(grepl("at most", capture_output(print(fit))))
})

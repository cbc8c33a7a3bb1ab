design <- as.matrix(mtcars[c("wt", "hp", "qsec", "drat")])
precision <- mtcars$carb - 1

test_that("weighted fits with an intercept match lm and glm, dense and sparse", {
  skip_if_not_installed("Matrix")
  linear <- coef(lm(mtcars$mpg ~ design, weights = precision))
  logit <- coef(glm(mtcars$vs ~ design[, 1:2], binomial, weights = mtcars$gear, epsilon = 1e-14))
  for (A in list(design, as(design, "CsparseMatrix"))) {
    fit <- amd(objective_least_squares(A, mtcars$mpg, precision, intercept = TRUE))
    expect_solution(fit, linear[-1])
    expect_near(fit$intercept, linear[[1]], 1e-6)
    expect_named(fit$x, colnames(design))
    fit <- amd(objective_logistic(A[, 1:2], mtcars$vs, mtcars$gear, intercept = TRUE))
    expect_solution(fit, logit[-1], 1e-4)
    expect_near(fit$intercept, logit[[1]], 1e-3)
  }
  expect_identical(amd(nearest)$intercept, 0)
})

test_that("each of many right-hand sides has its own weights and intercept, matched by name", {
  responses <- as.matrix(mtcars[c("mpg", "disp")])
  weights <- cbind(mpg = precision, disp = mtcars$gear)
  rownames(weights) <- rownames(mtcars)
  fit <- amd(objective_least_squares(design, responses, weights[32:1, 2:1], intercept = TRUE))
  for (name in colnames(responses)) {
    expected <- coef(lm(responses[, name] ~ design, weights = weights[, name]))
    expect_near(c(fit$intercept[[name]], fit$x[, name]), expected, 1e-6)
  }
})

test_that("the lasso and the elastic net match glmnet, zeros included", {
  skip_if_not_installed("glmnet")
  X <- scale(mtcars[-1])
  y <- mtcars$mpg / sqrt(mean((mtcars$mpg - mean(mtcars$mpg))^2))
  losses <- list(
    gaussian = objective_least_squares(X, y, intercept = TRUE) / 32,
    binomial = objective_logistic(X, y > 3.2, intercept = TRUE)
  )
  for (family in names(losses)) {
    for (alpha in c(1, 0.5)) {
      fit <- NULL
      for (lambda in c(0.3, 0.1, 0.02)) {
        penalty <- lambda * (penalty_l1(alpha) + penalty_ridge(1 - alpha))
        fit <- amd(losses[[family]] + penalty, fit)
        theirs <- glmnet::glmnet(X, if (family == "gaussian") y else y > 3.2, family,
          alpha = alpha, lambda = lambda, standardize = FALSE, thresh = 1e-20
        )
        expect_solution(fit, theirs$beta[, 1], 1e-4)
        expect_near(fit$intercept, theirs$a0, 1e-4)
        expect_identical(fit$x == 0, theirs$beta[, 1] == 0)
        expect_identical(fit$certificate, "bound")
      }
    }
  }
})

test_that("each penalty has its closed form", {
  b <- c(-2, 0.1, 3)
  near_b <- objective_least_squares(diag(3), b)
  for (solver in solvers) {
    expect_solution(solver(near_b + penalty_linear(1:3)), b - 1:3, 1e-6)
    expect_solution(solver(near_b + penalty_ridge(1:3, 1)), (b + 1:3) / (1 + 1:3), 1e-6)
    expect_solution(solver(near_b + penalty_l1(1, 0.5)), c(-1, 0.5, 2), 1e-6)
    expect_solution(solver(near_b + penalty_log(2), rep(1, 3)), (b + sqrt(b^2 + 8)) / 2, 1e-5)
    gibbs <- solver(penalty_linear(b) + penalty_entropy(2, 1:3), NULL, simplex)
    expect_solution(gibbs, proportions(1:3 * exp(-b / 2)), 1e-5)
  }
  expect_identical(amd(near_b + penalty_l1(1, 0.5))$x[[2]], 0.5)
})

test_that("the operators build one flat sum", {
  ridge <- penalty_ridge(1)
  total <- 2 * (nearest + distance) + ridge * 3 + ridge / 2
  expect_identical(total$terms, list(nearest, distance, ridge, ridge))
  expect_identical(total$weights, c(2, 2, 3, 0.5))
  expect_solution(amd(total), 4 * target / 7.5, 1e-6)
  expect_solution(amd(objective_sum(list(nearest, ridge), weights = c(3, 1))), 0.75 * target)
  expect_solution(amd(Reduce(`+`, rep(list(ridge), 99), nearest)), target / 100)
  named <- objective_sum(fit = nearest, size = ridge, weights = c(size = 3))
  expect_solution(amd(2 * named + ridge), 2 * target / 9)
  expect_refused(nearest - ridge, "convex")
  expect_refused(nearest + 1, "constant")
  expect_refused(nearest * ridge, "one number")
  expect_refused(1:2 * ridge, "one number")
  expect_refused(nearest == ridge, "no `==`")
})

test_that("a wrong sum is an error that names the term and the argument", {
  expect_refused(-1 * nearest, "weights")
  expect_refused(penalty_l1(c(1, -1)), "lambda")
  expect_refused(nearest + penalty_ridge(1:2), "`lambda` of term 2.*`A` of term 1")
  expect_refused(nearest + risk, "`Q` of term 2")
  expect_refused(nearest + simplex, "term 2.*objective")
  expect_refused(objective_sum(nearest, "text"), "term 2")
  expect_refused(objective_sum(), "terms")
  expect_refused(objective_sum(nearest, nearest, weights = 1:3), "weights")
  expect_refused(objective_least_squares(diag(3), target, c(1, -1, 1)), "weights")
  expect_refused(objective_least_squares(diag(3), target, intercept = 2), "intercept")
  expect_refused(amd(nearest + penalty_entropy(), NULL, domain_box(-2, -1)), "term 2|entropy")
  edited <- penalty_l1(1) + nearest
  edited$terms[[2]]$A[2, 3] <- NA
  expect_refused(amd(edited + penalty_ridge(1)), "term 2: `A` has NA at row 2, column 3")
  wrap <- function(inner, k) list(type = "sum", terms = list(inner))
  expect_solution(amd(Reduce(wrap, 1:16, nearest)), target)
  for (depth in c(17, 2000)) {
    expect_refused(amd(Reduce(wrap, seq_len(depth), nearest), args = list()), "nested too deeply")
  }
})

test_that("each function in a sum has a gradient of its own, or none", {
  value_only <- function(x) sum((x - 1)^2) / 2
  fit <- amd(objective_sum(distance, value_only), centre)
  expect_solution(fit, (target + 1) / 2, 1e-5)
  expect_false(fit$certificate == "bound")
  fit <- amd(nearest + value_only, NULL, domain_box(0, 1), gradient = function(x) x - 1)
  expect_solution(fit, (target + 1) / 2, 1e-6)
  expect_identical(fit$certificate, "bound")
  expect_refused(amd(objective_sum(distance, value_only), centre, gradient = identity), "has 2")
  expect_refused(amd(nearest + nearest, gradient = identity), "gradient")
  towards <- function(x, at) list(value = sum((x - at)^2) / 2, gradient = x - at)
  expect_solution(amd(nearest + towards + towards, args = list(at = 1)), (target + 2) / 3, 1e-6)
  expect_solution(amd(objective_sum(x = distance, z = distance), centre), target, 1e-6)
})

test_that("a Hessian is used, and checked", {
  X <- cbind(1, design[, 1:2])
  y <- 2 * mtcars$vs - 1
  calls <- 0
  hessian <- function(x, X, y) {
    calls <<- calls + 1
    crossprod(X * sqrt(dlogis(drop(X %*% x)))) / length(y)
  }
  solve <- function(...) amd(logistic_loss, numeric(3), args = list(X = X, y = y), ...)
  expected <- coef(glm(mtcars$vs ~ X - 1, binomial, epsilon = 1e-14))
  expect_solution(solve(hessian = hessian), expected, 1e-3)
  expect_gt(calls, 0)
  expect_refused(solve(hessian = function(x, ...) diag(2)), "hessian.*3 by 3")
  expect_error(solve(hessian = function(x, ...) stop("mine")), "mine")
  expect_refused(amd(nearest, hessian = hessian), "hessian")
})

test_that("terms and penalties are matched by name", {
  order <- c(3, 1, 4, 2)
  tracking <- function(k) objective_least_squares(returns[1:50, k], returns[1:50, 1])
  held <- c(DAX = 0.1, SMI = 0.2, CAC = 0.3, FTSE = 0.4)
  aligned <- amd(risk + tracking(1:4) + penalty_l1(c(0, 0, 9, 0), unname(held)), NULL, simplex)
  fit <- amd(penalty_l1(c(CAC = 9), held[order]) + risk + tracking(order), NULL, simplex)
  expect_equal(fit$x, aligned$x)
  expect_identical(fit$x[["CAC"]], 0.3)
  expect_equal(amd(penalty_ridge(c(b = 1, a = 2), c(a = 5)))$x, c(b = 0, a = 5))
  weighted <- function(weights) amd(objective_least_squares(design, mtcars$mpg, weights))$x
  expect_identical(weighted(rev(setNames(precision, rownames(mtcars)))), weighted(precision))
})

test_that("synthetic difference in differences reproduces Proposition 99", {
  panel <- read_data("prop99_panel", header = TRUE, row.names = 1)
  treated <- panel[, "California"]
  controls <- panel[, colnames(panel) != "California"]
  past <- controls[1:19, ]
  noise <- var(c(diff(past)))
  weights <- function(A, b, ridge) {
    amd(objective_least_squares(A, b, intercept = TRUE) + penalty_ridge(ridge), NULL, simplex)$x
  }
  difference <- treated - controls %*% weights(past, treated[1:19], 19 * sqrt(12) * noise)
  periods <- weights(t(past), colMeans(controls[-(1:19), ]), 38e-12 * noise)
  expect_near(mean(difference[-(1:19)]) - sum(periods * difference[1:19]), -15.605398, 2e-6)
})

# The problems of functions.R. `at` gives the value and the gradient. No column is rescaled.
problem <- function(at, x0, lower = -Inf, upper = Inf, has_gradient = TRUE) {
  d <- length(x0)
  list(
    at = at, x0 = x0, lower = rep_len(lower, d), upper = rep_len(upper, d),
    has_gradient = has_gradient
  )
}

dataset <- function(name, package) get(data(list = name, package = package, envir = environment()))

# `loss` gives the total and the slopes at the linear predictor.
regression <- function(design, loss, ridge = 0, ...) {
  design <- unname(as.matrix(design))
  problem(function(x) {
    fit <- loss(drop(design %*% x))
    list(
      value = fit$value + sum(ridge * x^2) / 2,
      gradient = drop(crossprod(design, fit$slopes)) + ridge * x
    )
  }, numeric(ncol(design)), ...)
}

logistic <- function(y) {
  function(eta) {
    list(value = sum(pmax(eta, 0) + log1p(exp(-abs(eta))) - y * eta), slopes = plogis(eta) - y)
  }
}

huber <- function(y, k) {
  function(eta) {
    slopes <- pmin(pmax(eta - y, -k), k)
    list(value = sum(slopes * (eta - y - slopes / 2)), slopes = slopes)
  }
}

poisson <- function(y) function(eta) list(value = sum(exp(eta) - y * eta), slopes = exp(eta) - y)

squares <- function(y) function(eta) list(value = sum((eta - y)^2) / 2, slopes = eta - y)

log_sum_exp <- function(v) max(v) + log(sum(exp(v - max(v))))

# A membrane on the unit square under a load, by five-point differences on n by n inner points.
membrane <- function(n, load, x0, lower, upper) {
  problem(function(x) {
    u <- matrix(x, n)
    pull <- 4 * u - rbind(u[-1, ], 0) - rbind(0, u[-n, ]) - cbind(u[, -1], 0) - cbind(0, u[, -n])
    force <- load / (n + 1)^2
    list(value = sum(u * (pull / 2 - force)), gradient = c(pull) - force)
  }, c(x0), c(lower), c(upper))
}

torsion <- function(n) {
  edge <- pmin(1:n, n:1) / (n + 1)
  distance <- outer(edge, edge, pmin)
  membrane(n, 5, 0 * distance, -distance, distance)
}

list(
  poisson_quakes = function() {
    regression(cbind(1, quakes[1:4]), poisson(quakes$stations), has_gradient = FALSE)
  },
  logistic_pima = function() {
    pima <- MASS::Pima.tr
    regression(cbind(1, pima[1:7]), logistic(pima$type == "Yes"), has_gradient = FALSE)
  },
  cox_veteran = function() {
    cases <- survival::veteran[order(-survival::veteran$time), ]
    design <- model.matrix(~ trt + celltype + karno + diagtime + age + prior, cases)[, -1]
    regression(design, function(eta) {
      at_risk <- log(pmax(cumsum(exp(eta - max(eta))), 1e-300)) + max(eta)
      list(value = sum(cases$status * (at_risk - eta)), slopes = 0 * eta)
    }, has_gradient = FALSE)
  },
  squares_longley = function() regression(cbind(1, longley[1:6]), squares(longley$Employed)),
  huber_boston = function() regression(cbind(1, MASS::Boston[1:13]), huber(MASS::Boston$medv, 3)),
  poisson_quine = function() {
    regression(model.matrix(~ (Eth + Sex + Age)^2 + Lrn, MASS::quine), poisson(MASS::quine$Days))
  },
  log_sum_exp = function() {
    offsets <- rnorm(500)
    regression(matrix(rnorm(500 * 50), 500), function(eta) {
      scores <- (eta + offsets) / 0.1
      list(value = 0.1 * log_sum_exp(scores), slopes = exp(scores - log_sum_exp(scores)))
    })
  },
  multinomial_vehicle = function() {
    vehicle <- dataset("Vehicle", "mlbench")
    design <- unname(as.matrix(cbind(1, vehicle[1:18])))
    classes <- outer(as.integer(vehicle$Class), 1:4, "==")
    problem(function(x) {
      scores <- cbind(design %*% matrix(x, 19), 0)
      scores <- scores - scores[cbind(seq_len(nrow(scores)), max.col(scores, "first"))]
      logs <- scores - log(rowSums(exp(scores)))
      list(value = -sum(logs[classes]), gradient = c(crossprod(design, exp(logs) - classes)[, -4]))
    }, numeric(57))
  },
  logistic_spam = function() {
    spam <- dataset("spam", "kernlab")
    regression(cbind(1, spam[1:57]), logistic(spam$type == "spam"), c(0, rep(1, 57)))
  },
  risk_parity = function() {
    loadings <- matrix(rnorm(200 * 5, 0.3), 200) * exp(rnorm(200, 0, 0.5))
    covariance <- tcrossprod(loadings) + diag(runif(200, 0.2, 2))
    problem(function(x) {
      risk <- drop(covariance %*% x)
      list(value = sum(x * risk) / 2 - mean(log(x)), gradient = risk - 1 / (200 * x))
    }, rep(1 / 200, 200), 1e-10)
  },
  deconvolution = function() {
    blur <- dnorm(outer(seq_along(sunspot.year), seq_along(sunspot.year), "-"), sd = 1.5)
    regression(blur, squares(c(sunspot.year)), 1e-4, lower = 0)
  },
  ridge_logistic_sonar = function() {
    sonar <- dataset("Sonar", "mlbench")
    design <- model.matrix(Class ~ .^2, sonar)
    regression(design, logistic(sonar$Class == "M"), 0.01)
  },
  obstacle = function() {
    t <- 1:100 / 101
    bumps <- outer(sin(9.2 * t), sin(9.3 * t))
    membrane(100, 1, bumps^3, bumps^3, bumps^2 + 0.02)
  },
  torsion = function() torsion(50),
  torsion_large = function() torsion(316)
)

# Mixtures and logistic regression.

mixture <- function() {
  l <- mixsqp::simulatemixdata(20000, 100)$L
  list(
    judge = function(x) c(gap = simplex_gap(x, -crossprod(l, 1 / (l %*% x)) / nrow(l))),
    mirroropt = function() ours(objective_mixture(l), domain_simplex()),
    mixsqp = function() mixsqp::mixsqp(l, control = list(verbose = FALSE))$x
  )
}

stacking <- function() {
  y <- rnorm(100)
  log_density <- outer(y, seq_len(100), function(y, k) dnorm(y, (k - 50) / 25, 1, log = TRUE))
  log_density <- log_density + rnorm(1e4, sd = 0.1)
  density <- exp(log_density)
  list(
    judge = function(x) c(gap = simplex_gap(x, -crossprod(density, 1 / (density %*% x)) / 100)),
    mirroropt = function() ours(objective_mixture(log_density, log = TRUE), domain_simplex()),
    loo = function() as.vector(loo::stacking_weights(log_density))
  )
}

logistic <- function() {
  features <- matrix(rnorm(500 * 100), 500)
  y <- sign(drop(features %*% rnorm(100)) + rnorm(500))
  signed <- features * y
  loss <- function(x) {
    margins <- drop(signed %*% x)
    list(
      objective = -mean(plogis(margins, log.p = TRUE)),
      gradient = -drop(crossprod(signed, plogis(-margins))) / 500
    )
  }
  ball <- function(x) {
    list(constraints = sum(abs(x)^1.5) - 5^1.5, jacobian = 1.5 * sign(x) * sqrt(abs(x)))
  }
  with_nloptr <- function(algorithm) {
    settings <- list(algorithm = algorithm, xtol_rel = 1e-8, maxeval = 10000)
    function() nloptr::nloptr(numeric(100), loss, eval_g_ineq = ball, opts = settings)$solution
  }
  list(
    judge = function(x) {
      g <- loss(x)$gradient
      c(gap = sum(g * x) + 5 * sum(abs(g)^3)^(1 / 3))
    },
    mirroropt = function() ours(objective_logistic(features, y), domain_ball(1.5, 5)),
    MMA = with_nloptr("NLOPT_LD_MMA"),
    SLSQP = with_nloptr("NLOPT_LD_SLSQP")
  )
}

list(mixture = mixture, stacking = stacking, logistic = logistic)

# The benchmark's problems. Each is a list of its solvers, ours first, and `gap`, which judges an
# answer from the data alone.
library(mirroropt)

ours <- function(objective, domain) {
  fit <- amd(objective, NULL, domain)
  stopifnot(all(fit$converged))
  fit$x
}

simplex_gap <- function(x, g) sum(x * g) - min(g)

quadratic <- function() {
  d <- 1000
  b <- matrix(rnorm(d * d), d)
  q <- crossprod(b)
  constraints <- cbind(1, matrix(c(1, rep(0, d - 1)), d, d))
  index <- rbind(c(d, rep(1, d)), cbind(seq_len(d), rbind(seq_len(d), matrix(0, d - 1, d))))
  list(
    gap = function(x) simplex_gap(x, q %*% x),
    mirroropt = function() ours(objective_quadratic(q), domain_simplex()),
    quadprog = function() {
      quadprog::solve.QP.compact(q, numeric(d), constraints, index, c(1, numeric(d)), 1)$solution
    },
    nnls = function() proportions(nnls::nnls(rbind(b, 1), c(numeric(d), 1))$x)
  )
}

mixture <- function() {
  l <- mixsqp::simulatemixdata(20000, 100)$L
  list(
    gap = function(x) simplex_gap(x, -crossprod(l, 1 / (l %*% x)) / nrow(l)),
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
    gap = function(x) simplex_gap(x, -crossprod(density, 1 / (density %*% x)) / 100),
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
    gap = function(x) {
      g <- loss(x)$gradient
      sum(g * x) + 5 * sum(abs(g)^3)^(1 / 3)
    },
    mirroropt = function() ours(objective_logistic(features, y), domain_ball(1.5, 5)),
    MMA = with_nloptr("NLOPT_LD_MMA"),
    SLSQP = with_nloptr("NLOPT_LD_SLSQP")
  )
}

# About half of the bounds are active.
unit_box <- function(a, times, transposed_times) {
  b <- times(runif(ncol(a), -0.5, 1.5)) + rnorm(nrow(a))
  with_optim <- function(factr) {
    function() {
      kept <- new.env()
      value <- function(x) {
        kept$residual <- times(x) - b
        sum(kept$residual^2) / 2
      }
      optim(rep(0.5, ncol(a)), value, function(x) transposed_times(kept$residual),
        method = "L-BFGS-B", lower = 0, upper = 1, control = list(factr = factr, maxit = 10000)
      )$par
    }
  }
  list(
    gap = function(x) {
      g <- transposed_times(times(x) - b)
      sum(pmax(g * x, g * (x - 1)))
    },
    mirroropt = function() ours(objective_least_squares(a, b), domain_box(0, 1)),
    "L-BFGS-B" = with_optim(1e7),
    "L-BFGS-B, tight" = with_optim(1)
  )
}

dense_box <- function() {
  a <- matrix(rnorm(4000 * 1000), 4000)
  unit_box(a, function(x) drop(a %*% x), function(r) drop(crossprod(a, r)))
}

sparse_box <- function() {
  a <- Matrix::rsparsematrix(2e5, 5e4, nnz = 1e6, rand.x = rnorm)
  unit_box(a, function(x) (a %*% x)@x, function(r) Matrix::crossprod(a, r)@x)
}

prop99 <- function() {
  files <- file.path(Sys.getenv("MIRROROPT_DATA"), c("prop99_A.csv", "prop99_b.csv"))
  if (!all(file.exists(files))) {
    return(NULL)
  }
  a <- unname(as.matrix(read.csv(files[1], header = FALSE)))
  b <- scan(files[2], sep = ",", quiet = TRUE)
  list(
    gap = function(x) simplex_gap(x, crossprod(a, a %*% x - b)),
    mirroropt = function() ours(objective_least_squares(a, b), domain_simplex()),
    nnls = function() proportions(nnls::nnls(rbind(a - b, 1), c(numeric(nrow(a)), 1))$x)
  )
}

columns <- function() {
  a <- matrix(runif(2000), 200)
  b <- a %*% matrix(rexp(1e5) * (runif(1e5) < 0.5), 10) + rnorm(2e6, sd = 0.1)
  each_column <- function(solve_one) vapply(seq_len(ncol(b)), solve_one, numeric(10))
  list(
    gap = function(x) max(abs(pmin(x, crossprod(a, a %*% x - b)))), # the projected gradient
    mirroropt = function() ours(objective_least_squares(a, b), domain_box(0, Inf)),
    nnls = function() each_column(function(j) nnls::nnls(a, b[, j])$x),
    quadprog = function() {
      inverse_factor <- backsolve(chol(crossprod(a)), diag(10))
      linear <- crossprod(a, b)
      bounds <- diag(10)
      each_column(function(j) {
        quadprog::solve.QP(inverse_factor, linear[, j], bounds, factorized = TRUE)$solution
      })
    }
  )
}

problems <- list(
  quadratic = quadratic, mixture = mixture, stacking = stacking, logistic = logistic,
  box = dense_box, sparse = sparse_box, prop99 = prop99, columns = columns
)

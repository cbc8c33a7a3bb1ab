# Linear constraints, and a range for the total.

# A bound on value - optimum over a capped simplex with rows. Any multipliers give a true one; these
# are fitted to the gradient on the free coordinates.
rows_gap <- function(x, g, a, lower, upper, cap) {
  image <- drop(a %*% x)
  active <- pmin(image - lower, upper - image) < 1e-9
  free <- x > 1e-9 & x < cap - 1e-9
  fitted <- qr.coef(qr(cbind(1, t(a[active, free, drop = FALSE]))), -g[free])[-1]
  lambda <- replace(numeric(nrow(a)), active, replace(fitted, is.na(fitted), 0))
  slack <- ifelse(lambda > 0, upper - image, ifelse(lambda < 0, lower - image, 0))
  capped_gap(x, g + drop(lambda %*% a), 0, cap, 1) + sum(lambda * slack)
}

# Twenty factors, a cap of 2%, a floor on the return, and 20 sectors that hold 3% to 7% each.
sectors <- function() {
  d <- 1000
  loadings <- cbind(rnorm(d, 1, 0.3) * 0.15, matrix(rnorm(d * 19, sd = 0.04), d))
  q <- tcrossprod(loadings) + diag(runif(d, 0.1, 0.4)^2)
  returns <- 0.4 * loadings[, 1] + rnorm(d, sd = 0.02)
  a <- rbind(returns, outer(1:20, sample(rep_len(1:20, d)), "=="), deparse.level = 0)
  lower <- c(mean(returns), rep(0.03, 20))
  upper <- c(Inf, rep(0.07, 20))
  with_quadprog <- compact_quadprog(
    cbind(1, t(a), -t(a[-1, ]), diag(d), -diag(d)),
    c(1, lower, -upper[-1], numeric(d), rep(-0.02, d)), 1
  )
  list(
    judge = function(x) {
      c(
        gap = rows_gap(x, drop(q %*% x), a, lower, upper, 0.02),
        violation = max(lower - a %*% x, a %*% x - upper, -x, x - 0.02, abs(sum(x) - 1))
      )
    },
    mirroropt = function() {
      ours(objective_quadratic(q), domain_linear(a, lower, upper, domain_simplex(upper = 0.02)))
    },
    quadprog = function() with_quadprog(q, numeric(d))
  )
}

# OR-Library's frontier of 225 assets, whose variances are published to about 1e-9.
frontier <- function() {
  q <- read_data("portfolio5_Q")
  if (is.null(q)) {
    return(NULL)
  }
  d <- nrow(q)
  returns <- drop(read_data("portfolio5_mean"))
  published <- read_data("portfolio5_frontier")
  targets <- published[, 1]
  with_quadprog <- compact_quadprog(cbind(1, returns, diag(d)), NULL, 2)
  list(
    judge = function(x) {
      c(
        "from published" = max(abs(colSums(x * (q %*% x)) - published[, 2])),
        violation = max(abs(returns %*% x - targets), abs(colSums(x) - 1), -x)
      )
    },
    mirroropt = function() {
      risk <- objective_quadratic(q)
      simplex <- domain_simplex()
      along_path(targets, function(x, at) ours(risk, domain_linear(returns, at, at, simplex), x))
    },
    quadprog = function() {
      inverse_factor <- backsolve(chol(q), diag(d))
      # quadprog takes the highest return, which leaves one point, for an empty set.
      vapply(pmin(targets, max(returns) - 1e-12), function(at) {
        with_quadprog(inverse_factor, numeric(d), c(1, at, numeric(d)), factorized = TRUE)
      }, numeric(d))
    }
  )
}

# The log-sum-exp dual of entropy balancing. Its value and gradient share one product.
balancing_dual <- function(covariates, targets) {
  kept <- new.env()
  weights <- function(lambda) {
    if (!identical(lambda, kept$lambda)) {
      kept$lambda <- lambda + 0 # optim reuses its vector
      kept$w <- exp(drop(covariates %*% lambda))
      kept$total <- sum(kept$w)
    }
    kept
  }
  list(
    value = function(lambda) log(weights(lambda)$total) - sum(lambda * targets),
    gradient = function(lambda) drop(weights(lambda)$w %*% covariates) / kept$total - targets,
    weights = function(lambda) weights(lambda)$w / kept$total
  )
}

# The covariates are standardised for both sides, and each side gets the layout that it asks for.
balancing <- function() {
  normal <- matrix(rnorm(1e5 * 30), 1e5) %*% chol(0.5^abs(outer(1:30, 1:30, "-")))
  covariates <- scale(exp(0.5 * normal))[, ]
  rows <- t(covariates)
  targets <- drop(rows %*% proportions(plogis(drop(normal %*% rnorm(30, sd = 0.15)) - 1)))
  with_bfgs <- function(reltol) {
    function() {
      dual <- balancing_dual(covariates, targets)
      control <- list(reltol = reltol, maxit = 1000)
      best <- optim(numeric(30), dual$value, dual$gradient, method = "BFGS", control = control)
      dual$weights(best$par)
    }
  }
  list(
    judge = function(x) { # at the optimum, log(x) is affine in the covariates
      lambda <- solve(cov(covariates), cov(covariates, log(x)))
      c(
        gap = abs(sum(x * log(x)) + balancing_dual(covariates, targets)$value(lambda)),
        violation = max(abs(rows %*% x - targets), abs(sum(x) - 1))
      )
    },
    mirroropt = function() {
      ours(penalty_entropy(), domain_linear(rows, targets, targets, domain_simplex()))
    },
    BFGS = with_bfgs(1e-8),
    "BFGS, tight" = with_bfgs(1e-16)
  )
}

# 10,000 fits whose shares sum to 1, and to at most 1. The limit binds in about half of them.
total_range <- function() {
  a <- matrix(runif(2000), 200)
  shares <- proportions(matrix(rexp(1e5)^2, 10), 2)
  b <- a %*% shares + rnorm(2e6, sd = 0.1)
  summing_to <- function(total) {
    function() list(x = ours(objective_least_squares(a, b), domain_simplex(total)), total = total)
  }
  list(
    judge = function(run) {
      g <- crossprod(a, a %*% run$x - b)
      least <- apply(g, 2, min)
      c(gap = max(colSums(g * run$x) - pmin(least, min(run$total) * least)))
    },
    mirroropt = summing_to(1),
    "mirroropt, range" = summing_to(c(0, 1))
  )
}

list(sectors = sectors, frontier = frontier, balancing = balancing, range = total_range)

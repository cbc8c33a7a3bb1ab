# Least squares on boxes and simplices.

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
    judge = function(x) c(gap = box_gap(x, transposed_times(times(x) - b), 0, 1)),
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
  a <- read_data("prop99_A")
  b <- drop(read_data("prop99_b"))
  if (is.null(a)) {
    return(NULL)
  }
  list(
    judge = function(x) c(gap = simplex_gap(x, crossprod(a, a %*% x - b))),
    mirroropt = function() ours(objective_least_squares(a, b), domain_simplex()),
    nnls = function() proportions(nnls::nnls(rbind(a - b, 1), c(numeric(nrow(a)), 1))$x)
  )
}

columns <- function() {
  a <- matrix(runif(2000), 200)
  b <- a %*% matrix(rexp(1e5) * (runif(1e5) < 0.5), 10) + rnorm(2e6, sd = 0.1)
  each_column <- function(solve_one) vapply(seq_len(ncol(b)), solve_one, numeric(10))
  list(
    judge = function(x) c("projected gradient" = max(abs(pmin(x, crossprod(a, a %*% x - b))))),
    mirroropt = function() ours(objective_least_squares(a, b), domain_box(0, Inf)),
    RcppML = function() RcppML::nnls(crossprod(a), crossprod(a, b), cd_maxit = 1e4, cd_tol = 1e-13),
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

list(box = dense_box, sparse = sparse_box, prop99 = prop99, columns = columns)

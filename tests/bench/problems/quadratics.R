# Quadratics on simplices.

quadratic <- function() {
  d <- 1000
  b <- matrix(rnorm(d * d), d)
  q <- crossprod(b)
  with_quadprog <- compact_quadprog(cbind(1, diag(d)), c(1, numeric(d)), 1)
  list(
    judge = function(x) c(gap = simplex_gap(x, q %*% x)),
    mirroropt = function() ours(objective_quadratic(q), domain_simplex()),
    quadprog = function() with_quadprog(q, numeric(d)),
    nnls = function() proportions(nnls::nnls(rbind(b, 1), c(numeric(d), 1))$x)
  )
}

# Condition 1e8, and every weight positive. The eigenvectors are cosines, shuffled and signed.
interior <- function() {
  d <- 2600
  basis <- sqrt(2 / d) * cos(pi / d * outer(sample(d) - 0.5, sample(d) - 0.5))
  q <- crossprod(10^seq(0, -4, length.out = d) * basis * rep(sign(rnorm(d)), each = d))
  best <- proportions(runif(d, 0.5, 1.5))
  linear <- -drop(q %*% best)
  with_quadprog <- compact_quadprog(cbind(1, diag(d)), c(1, numeric(d)), 1)
  list(
    judge = function(x) c(gap = simplex_gap(x, q %*% x + linear), error = max(abs(x / best - 1))),
    mirroropt = function() ours(objective_quadratic(q, linear), domain_simplex()),
    quadprog = function() with_quadprog(q, linear)
  )
}

# A support vector machine's dual in the signed coefficients, which sum to 0. libsvm's time includes
# the kernel entries that it needs, so ours is shown with and without forming the kernel in R.
svm <- function() {
  spam <- get(data("spam", package = "kernlab", envir = environment()))
  spam <- spam[sample(nrow(spam), 3000), ]
  features <- scale(as.matrix(spam[names(spam) != "type"]))
  y <- ifelse(spam$type == spam$type[1], 1, -1) # libsvm's positive class is the first row's
  lower <- pmin(10 * y, 0)
  upper <- pmax(10 * y, 0)
  rbf <- function() {
    lengths <- rowSums(features^2)
    exp(tcrossprod(cbind(2 * features, -lengths, -1), cbind(features, 1, lengths)))
  }
  kernel <- rbf()
  dual <- function(k) ours(objective_quadratic(k, -y), domain_simplex(0, lower, upper))
  with_libsvm <- function(tolerance) {
    function() {
      fit <- e1071::svm(features, spam$type,
        scale = FALSE, gamma = 1, cost = 10, tolerance = tolerance, cachesize = 200, fitted = FALSE
      )
      replace(numeric(3000), fit$index, fit$coefs)
    }
  }
  list(
    judge = function(x) c(gap = capped_gap(x, drop(kernel %*% x) - y, lower, upper, 0)),
    mirroropt = function() dual(kernel),
    "mirroropt, kernel too" = function() dual(rbf()),
    libsvm = with_libsvm(1e-3),
    "libsvm, tight" = with_libsvm(1e-8)
  )
}

list(quadratic = quadratic, interior = interior, svm = svm)

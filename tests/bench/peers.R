# Time to an answer beside other solvers. Each gap is recomputed here from the answer alone.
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

box <- function() {
  a <- matrix(rnorm(4000 * 1000), 4000)
  b <- drop(a %*% runif(1000, -0.5, 1.5)) + rnorm(4000)
  list(
    gap = function(x) {
      g <- crossprod(a, a %*% x - b)
      sum(pmax(g * x, g * (x - 1)))
    },
    mirroropt = function() ours(objective_least_squares(a, b), domain_box(0, 1)),
    "L-BFGS-B" = function() {
      old <- options(matprod = "blas")
      on.exit(options(old))
      kept <- new.env()
      value <- function(x) {
        kept$residual <- a %*% x - b
        sum(kept$residual^2) / 2
      }
      gradient <- function(x) crossprod(a, kept$residual)
      optim(rep(0.5, 1000), value, gradient, method = "L-BFGS-B", lower = 0, upper = 1)$par
    }
  )
}

columns <- function() {
  a <- matrix(runif(2000), 200)
  b <- a %*% matrix(rexp(1e5) * (runif(1e5) < 0.5), 10) + rnorm(2e6, sd = 0.1)
  list(
    gap = function(x) max(abs(pmin(x, crossprod(a, a %*% x - b)))), # the projected gradient
    mirroropt = function() ours(objective_least_squares(a, b), domain_box(0, Inf)),
    nnls = function() vapply(seq_len(ncol(b)), function(j) nnls::nnls(a, b[, j])$x, numeric(10))
  )
}

measure <- function(problem, solver) {
  gc()
  began <- Sys.time()
  x <- problem[[solver]]()
  c(seconds = as.numeric(Sys.time() - began, units = "secs"), gap = problem$gap(x))
}

makers <- list(quadratic = quadratic, mixture = mixture, box = box, columns = columns)
chosen <- commandArgs(trailingOnly = TRUE)
for (name in if (length(chosen) > 0) chosen else names(makers)) {
  problems <- lapply(1:3, function(seed) {
    set.seed(seed)
    makers[[name]]()
  })
  solvers <- setdiff(names(problems[[1]]), "gap")
  medians <- vapply(solvers, function(solver) {
    apply(vapply(problems, measure, numeric(2), solver = solver), 1, median)
  }, numeric(2))
  cat(sprintf(
    "%-10s %-10s %9.1f ms  gap %8.1e  %6.1f x ours\n", name, solvers, 1e3 * medians[1, ],
    medians[2, ], medians[1, ] / medians[1, 1]
  ), sep = "")
}

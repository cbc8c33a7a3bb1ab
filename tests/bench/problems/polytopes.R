# Many sparse rows, and linear programs. ECOS gets its matrices ready made, and minimises the norm
# of the residual, which is one cone.

sparse <- function(i, j, x, dims) Matrix::sparseMatrix(i, j, x = x, dims = dims)
blank <- function(rows, columns) sparse(integer(), integer(), numeric(), c(rows, columns))
unit_rows <- function(which, d) sparse(seq_along(which), which, 1, c(length(which), d))
times <- function(a, x) as.vector(a %*% x)

# A solver for the least |ax - b| with `above` x >= 0 and `equal` x = `totals`.
with_ecos <- function(a, b, above, equal = NULL, totals = numeric(), ...) {
  requireNamespace("ECOSolveR", quietly = TRUE)
  d <- ncol(a)
  cones <- -rbind(cbind(above, 0), unit_rows(d + 1, d + 1), cbind(a, 0))
  limits <- c(numeric(nrow(above) + 1), -b)
  sizes <- list(l = nrow(above), q = nrow(a) + 1L)
  if (!is.null(equal)) equal <- cbind(equal, 0)
  function() {
    control <- ECOSolveR::ecos.control(maxit = 200L, ...)
    cost <- c(numeric(d), 1)
    ECOSolveR::ECOS_csolve(cost, cones, limits, sizes, equal, totals, control = control)$x[1:d]
  }
}

# The excess is relative, and negative where a violation has bought a lower value. `best` holds the
# fitted values at the optimum, and is not worked out until an answer is judged.
fit_judge <- function(a, b, above, best) {
  function(x) {
    c(
      excess = sum((times(a, x) - b)^2) / sum((best - b)^2) - 1,
      violation = max(0, -times(above, x))
    )
  }
}

# The nearest sequence to a noisy curve whose differences of some order are not negative.
shape <- function(n, order, curve, exact) {
  y <- curve(1:n / n) + rnorm(n, sd = 0.3)
  each <- unit_rows(1:n, n)
  rows <- Matrix::diff(each, differences = order)
  list(
    judge = fit_judge(each, y, rows, exact(y)),
    mirroropt = function() ours(penalty_ridge(1, y), domain_linear(rows, 0)),
    ECOS = with_ecos(each, y, rows)
  )
}

isotonic <- function(n) function() shape(n, 1, function(t) 2 * t^2, function(y) isoreg(y)$yf)

# A convex sequence is a line plus hinges with weights that are not negative.
convex <- function() {
  shape(1000, 2, function(t) 8 * (t - 0.5)^2, function(y) {
    t <- seq_along(y) / length(y)
    line <- qr(cbind(1, t))
    hinges <- pmax(outer(t, t[-c(1, length(t))], "-"), 0)
    y - drop(nnls::nnls(qr.resid(line, hinges), qr.resid(line, y))$residuals)
  })
}

# Output against two inputs. Each of 90 points has a plane that rises in both, and that is the
# lowest of all the planes there. The optimum is ECOS's at tight tolerances.
concave <- function() {
  n <- 90
  inputs <- matrix(runif(2 * n, 1, 10), n)
  output <- (inputs[, 1] * inputs[, 2])^0.4 + rnorm(n, sd = 0.7)
  heights <- function(of, at) {
    sparse(rep(seq_along(of), 3), of + rep(0:2 * n, each = length(of)), c(cbind(1, inputs)[at, ]),
      dims = c(length(of), 3 * n)
    )
  }
  own <- heights(1:n, 1:n)
  pairs <- expand.grid(of = 1:n, at = 1:n)
  pairs <- pairs[pairs$of != pairs$at, ]
  rows <- heights(pairs$of, pairs$at) - own[pairs$at, ]
  above <- rbind(rows, unit_rows(n + 1:(2 * n), 3 * n))
  tight <- with_ecos(own, output, above, feastol = 1e-11, abstol = 1e-11, reltol = 1e-11)
  list(
    judge = fit_judge(own, output, above, times(own, tight())),
    mirroropt = function() {
      rising <- domain_box(rep(c(-Inf, 0), c(n, 2 * n)))
      ours(objective_least_squares(own, output), domain_linear(rows, 0, Inf, rising))
    },
    ECOS = with_ecos(own, output, above)
  )
}

# Synthetic controls for 8 units from 45 donors each, with the 20 fitted values of each as variables
# and the bounds as rows. Some units start late, and the first can be matched exactly.
lifted <- function() {
  units <- 8
  periods <- 20
  donors <- 45
  walks <- function(count, unit) {
    steps <- matrix(rnorm(periods * count, sd = 0.01), periods)
    apply(steps, 2, cumsum) * (1:periods > c(0, 5, 10)[(unit - 1) %% 3 + 1])
  }
  panels <- lapply(1:units, walks, count = donors)
  treated <- c(rowMeans(panels[[1]][, 1:4]), sapply(2:units, walks, count = 1))
  panel <- Matrix::drop0(Matrix::bdiag(panels))
  n <- ncol(panel)
  m <- nrow(panel)
  weights <- unit_rows(1:n, n + m)
  fitted <- unit_rows(n + 1:m, n + m)
  sums <- sparse(rep(1:units, each = donors), 1:n, 1, c(units, n + m))
  equal <- rbind(sums, cbind(panel, blank(m, m)) - fitted)
  totals <- rep(c(1, 0), c(units, m))
  rows <- rbind(equal, weights)
  q <- Matrix::crossprod(fitted)
  list(
    judge = function(x) {
      g <- matrix(as.vector((times(panel, x[1:n]) - treated) %*% panel), donors)
      c(
        gap = sum(g * x[1:n]) - sum(apply(g, 2, min)),
        violation = max(abs(times(equal, x) - totals), -x[1:n])
      )
    },
    mirroropt = function() {
      domain <- domain_linear(rows, c(totals, numeric(n)), c(totals, rep(Inf, n)))
      ours(objective_quadratic(q, c(numeric(n), -treated)), domain)
    },
    ECOS = with_ecos(fitted, treated, weights, equal, totals)
  )
}

# Least squares on a box that holds back about half of the coordinates.
bounds_as_rows <- function() {
  d <- 500
  a <- matrix(rnorm(2 * d * d), 2 * d)
  b <- drop(a %*% runif(d, -0.5, 1.5)) + rnorm(2 * d)
  stated_by <- function(rows) {
    function() ours(objective_least_squares(a, b), domain_linear(rows, 0, 1))
  }
  list(
    judge = function(x) {
      c(gap = box_gap(x, drop(crossprod(a, a %*% x - b)), 0, 1), violation = max(0, -x, x - 1))
    },
    mirroropt = function() ours(objective_least_squares(a, b), domain_box(0, 1)),
    "mirroropt, rows" = stated_by(unit_rows(1:d, d)),
    "mirroropt, dense rows" = stated_by(diag(d))
  )
}

# The relaxation of a knapsack with 5 capacities. Any prices for them bound the optimum; these are
# fitted to the items that are nearest to being split.
knapsack <- function(d) {
  function() {
    sizes <- matrix(runif(5 * d), 5)
    worth <- runif(d)
    capacity <- rep(d / 10, 5)
    requireNamespace("ECOSolveR", quietly = TRUE)
    cones <- rbind(sizes, -unit_rows(1:d, d), unit_rows(1:d, d))
    limits <- c(capacity, rep(0:1, each = d))
    list(
      judge = function(x) {
        split <- order(abs(x - 0.5))[1:5]
        prices <- pmax(0, solve(t(sizes[, split]), worth[split]))
        bound <- sum(prices * capacity) + sum(pmax(0, worth - drop(prices %*% sizes)))
        c(
          "relative gap" = bound / sum(worth * x) - 1,
          violation = max(0, times(sizes, x) / capacity - 1, -x, x - 1)
        )
      },
      mirroropt = function() {
        ours(penalty_linear(-worth), domain_linear(sizes, -Inf, capacity, domain_box(0, 1)))
      },
      ECOS = function() ECOSolveR::ECOS_csolve(-worth, cones, limits, list(l = nrow(cones)))$x
    )
  }
}

list(
  isotonic = isotonic(2e4), isotonic_large = isotonic(2e5), convex = convex, concave = concave,
  lifted = lifted, bound_rows = bounds_as_rows, knapsack = knapsack(1e4),
  knapsack_large = knapsack(1e5)
)

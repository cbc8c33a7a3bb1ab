# What the problems share. A problem is a list of solvers and `judge`, which measures an answer from
# the data alone. Solvers whose names start with "mirroropt" are ours; the first is the yardstick.
library(mirroropt)

ours <- function(objective, domain, x0 = NULL) {
  fit <- amd(objective, x0, domain)
  stopifnot(all(fit$converged))
  fit$x
}

# One column for each value, every solve starting from the one before.
along_path <- function(values, solve_from) {
  path <- vector("list", length(values))
  for (k in seq_along(values)) path[[k]] <- solve_from(if (k > 1) path[[k - 1]], values[k])
  do.call(cbind, path)
}

# A file of MIRROROPT_DATA as a matrix, or NULL.
read_data <- function(name) {
  file <- file.path(Sys.getenv("MIRROROPT_DATA"), paste0(name, ".csv"))
  if (file.exists(file)) unname(as.matrix(read.csv(file, header = FALSE)))
}

simplex_gap <- function(x, g) sum(x * g) - min(g)

box_gap <- function(x, g, lower, upper) sum(pmax(g * (x - lower), g * (x - upper)))

# Over a box with a fixed sum: the best point fills the cheapest coordinates first.
capped_gap <- function(x, g, lower, upper, total) {
  cheapest <- order(g)
  lower <- rep_len(lower, length(x))
  room <- (upper - lower)[cheapest]
  filled <- pmin(room, pmax(0, total - sum(lower) - (cumsum(room) - room)))
  sum(g * (x - lower)) - sum(g[cheapest] * filled)
}

# quadprog's faster, compact form of the constraints t(columns) %*% x >= limits.
compact_quadprog <- function(columns, limits, equalities) {
  counts <- colSums(columns != 0)
  entries <- matrix(0, max(counts), ncol(columns))
  index <- entries
  at <- which(columns != 0, arr.ind = TRUE)
  slots <- cbind(sequence(counts), at[, 2])
  entries[slots] <- columns[at]
  index[slots] <- at[, 1]
  index <- rbind(counts, index)
  function(q, linear, at = limits, ...) {
    quadprog::solve.QP.compact(q, -linear, entries, index, at, equalities, ...)$solution
  }
}

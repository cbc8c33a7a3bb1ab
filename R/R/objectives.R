new_objective <- function(objective) {
  run("check_objective", list(objective), sys.call(sys.parent()))
  class(objective) <- "mirroropt_objective"
  objective
}

objective_quadratic <- function(Q, c = 0) {
  new_objective(list(type = "quadratic", Q = plain(Q, "Q"), c = plain(c, "c")))
}

objective_least_squares <- function(A, b) {
  new_objective(list(type = "least_squares", A = plain(A, "A"), b = plain(b, "b")))
}

objective_logistic <- function(X, y) {
  new_objective(list(type = "logistic", X = plain(X, "X"), y = plain(y, "y")))
}

objective_mixture <- function(L, weights = 1, log = FALSE) {
  weights <- plain(weights, "weights")
  new_objective(list(type = "mixture", L = plain(L, "L"), weights = weights, log = log))
}

objective_poisson <- function(A, b) {
  new_objective(list(type = "poisson", A = plain(A, "A"), b = plain(b, "b")))
}

objective_design <- function(X) {
  new_objective(list(type = "design", X = plain(X, "X")))
}

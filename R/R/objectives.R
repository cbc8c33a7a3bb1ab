objective_quadratic <- function(Q, c = 0) {
  new_objective(list(type = "quadratic", Q = Q, c = c))
}

objective_least_squares <- function(A, b, weights = 1, intercept = FALSE) {
  new_objective(list(
    type = "least_squares", A = A, b = b, weights = weights, intercept = intercept
  ))
}

objective_logistic <- function(X, y, weights = 1, intercept = FALSE) {
  new_objective(list(type = "logistic", X = X, y = y, weights = weights, intercept = intercept))
}

objective_mixture <- function(L, weights = 1, log = FALSE) {
  new_objective(list(type = "mixture", L = L, weights = weights, log = log))
}

objective_poisson <- function(A, b) {
  new_objective(list(type = "poisson", A = A, b = b))
}

objective_design <- function(X) {
  new_objective(list(type = "design", X = X))
}

penalty_linear <- function(c) {
  new_objective(list(type = "penalty_linear", c = c))
}

penalty_ridge <- function(lambda, centre = 0) {
  new_objective(list(type = "penalty_ridge", lambda = lambda, centre = centre))
}

penalty_l1 <- function(lambda, centre = 0) {
  new_objective(list(type = "penalty_l1", lambda = lambda, centre = centre))
}

penalty_entropy <- function(lambda = 1, prior = 1) {
  new_objective(list(type = "penalty_entropy", lambda = lambda, prior = prior))
}

penalty_log <- function(lambda) {
  new_objective(list(type = "penalty_log", lambda = lambda))
}

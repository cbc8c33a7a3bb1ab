mirror_map <- function(domain, zeta, map = NULL) {
  run("mirror_map", list(domain, zeta, list(map = map)))
}

mirror_inverse <- function(domain, x, map = NULL) {
  run("mirror_inverse", list(domain, x, list(map = map)))
}

bregman <- function(domain, x, z, map = NULL) {
  run("bregman", list(domain, x, z, list(map = map)))
}

domain_project <- function(domain, x) {
  run("domain_project", list(domain, x))
}

duality_gap <- function(objective, x, domain = domain_euclidean(), gradient = NULL, args = NULL) {
  run_objective("duality_gap", objective, list(x, domain), list(gradient = gradient), args)
}

check_gradient <- function(objective, x, domain = domain_euclidean(), gradient = NULL,
                           args = NULL) {
  options <- list(gradient = gradient)
  check <- run_objective("check_gradient", objective, list(x, domain), options, args)
  structure(check, class = "mirroropt_gradient_check")
}

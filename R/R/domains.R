new_domain <- function(domain, check = TRUE) {
  if (check) run("check_domain", list(domain), sys.call(sys.parent()))
  class(domain) <- "mirroropt_domain"
  domain
}

domain_euclidean <- function() {
  new_domain(list(type = "euclidean"), check = FALSE)
}

domain_simplex <- function(total = 1, lower = 0, upper = Inf) {
  new_domain(list(type = "simplex", total = total, lower = lower, upper = upper), nargs() > 0L)
}

domain_box <- function(lower = -Inf, upper = Inf) {
  new_domain(list(type = "box", lower = lower, upper = upper))
}

domain_ball <- function(p, radius) {
  new_domain(list(type = "ball", p = p, radius = radius))
}

domain_custom <- function(map, inverse = NULL, divergence = NULL, minimizer = NULL,
                          dimension = NULL) {
  new_domain(list(
    type = "custom", map = map, inverse = inverse, divergence = divergence,
    minimizer = minimizer, dimension = dimension
  ))
}

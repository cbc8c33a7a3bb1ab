all_of_space <- structure(list(type = "euclidean"), class = "mirroropt_domain")
unit_simplex <- structure(
  list(type = "simplex", total = 1, lower = 0, upper = Inf),
  class = "mirroropt_domain"
)

domain_euclidean <- function() {
  all_of_space
}

domain_simplex <- function(total = 1, lower = 0, upper = Inf) {
  if (nargs() == 0L) {
    return(unit_simplex)
  }
  new_domain(list(type = "simplex", total = total, lower = lower, upper = upper))
}

domain_box <- function(lower = -Inf, upper = Inf) {
  new_domain(list(type = "box", lower = lower, upper = upper))
}

domain_ball <- function(p, radius) {
  new_domain(list(type = "ball", p = p, radius = radius))
}

domain_linear <- function(A, lower = -Inf, upper = Inf, within = domain_euclidean()) {
  new_domain(list(type = "linear", A = A, lower = lower, upper = upper, within = within))
}

domain_product <- function(domains, blocks) {
  if (is.character(blocks)) blocks <- factor(blocks)
  new_domain(list(type = "product", domains = domains, blocks = blocks))
}

domain_custom <- function(map, inverse = NULL, divergence = NULL, minimizer = NULL,
                          dimension = NULL) {
  new_domain(list(
    type = "custom", map = map, inverse = inverse, divergence = divergence,
    minimizer = minimizer, dimension = dimension
  ))
}

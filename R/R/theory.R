mirror_flow <- function(objective, x0 = NULL, domain = domain_euclidean(), times,
                        accelerated = TRUE, r = NULL, form = "dual", xstar = NULL, ...,
                        gradient = NULL, control = NULL, args = NULL) {
  options <- list(r = r, xstar = xstar, ..., gradient = gradient, control = control)
  # A default that was not written must not override `control`.
  if (!missing(accelerated)) options$accelerated <- accelerated
  if (!missing(form)) options$form <- form
  given <- c(if (!is.null(r)) "r", ...names())
  run_objective("mirror_flow", objective, list(x0, domain, times), options, args, given)
}

# `d` here and `n` below are formal arguments because R would take them for `domain` and `name`.
safe_step <- function(objective, domain = domain_euclidean(), method = "amd", at = NULL, ...,
                      lipschitz = NULL, d = NULL, args = NULL) {
  options <- list(method = method, at = at, ..., lipschitz = lipschitz, d = d)
  run_objective("safe_step", objective, list(domain), options, args)
}

example_problem <- function(name, ..., n = NULL, seed = 1) {
  options <- list(..., n = n)
  if (!missing(seed)) options$seed <- seed
  example <- run("example_problem", list(name, options))
  class(example$objective) <- "mirroropt_objective"
  class(example$domain) <- "mirroropt_domain"
  example
}

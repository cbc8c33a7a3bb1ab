# What the releases' save.R share. A case has an objective, a domain, that release's result, and the
# minimiser in closed form.
library(mirroropt)

case <- function(objective, domain, minimiser, x0 = NULL, solver = amd, ...) {
  fit <- suppressWarnings(solver(objective, x0, domain, ...))
  list(objective = objective, domain = domain, x0 = x0, fit = fit, minimiser = minimiser)
}

# Adds the intercept or some multipliers, in closed form too.
knowing <- function(case, ...) c(case, list(known = list(...)))

nearest <- function(b) objective_least_squares(diag(3), b)

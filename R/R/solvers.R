# Options follow the dots, where R matches names only in full.
solver <- function(method) {
  force(method)
  function(objective, x0 = NULL, domain = domain_euclidean(), ...,
           gradient = NULL, control = NULL, args = NULL) {
    options <- list(..., gradient = gradient, control = control)
    fit <- run_objective(method, objective, list(x0, domain), options, args)
    if (is.list(objective)) {
      fit <- name_result(fit, objective)
    }
    class(fit) <- "mirroropt_result"
    fit
  }
}

amd <- solver("amd")
amdr <- solver("amdr")
md <- solver("md")

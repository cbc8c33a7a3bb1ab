# Options follow the dots, where R matches names only in full.
solver <- function(method) {
  force(method)
  function(objective, x0 = NULL, domain = domain_euclidean(), ...,
           gradient = NULL, control = NULL, args = NULL, hessian = NULL) {
    # With optim's `par` and `fn` there is none, and the core then says where they go.
    if (missing(objective)) objective <- NULL
    fit <- if (...length() + length(gradient) + length(control) + length(args) == 0L &&
      is.null(hessian)) {
      run(method, list(objective, x0, domain))
    } else {
      options <- list(..., gradient = gradient, control = control, hessian = hessian)
      run_objective(method, objective, list(x0, domain), options, args, ...names())
    }
    class(fit) <- "mirroropt_result"
    fit
  }
}

amd <- solver("amd")
amdr <- solver("amdr")
md <- solver("md")

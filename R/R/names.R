# Names of the data, carried over to the answer. The compiled code has given it those of x0.

# The row (1) or column (2) names of anything that the core accepts as a matrix.
margin_names <- function(x, margin) {
  if (isS4(x) && !is.array(x)) {
    both <- attr(x, "Dimnames")
    # A symmetric Matrix may keep only one of the two.
    symmetric <- is.null(both[[margin]]) && grepl("^.[sp]..?Matrix$", class(x))
    both[[if (symmetric) 3L - margin else margin]]
  } else if (length(dim(x)) == 2L) {
    dimnames(x)[[margin]]
  }
}

coordinate_names <- function(objective) {
  objective <- unclass(objective)
  switch(objective[["type"]],
    quadratic = margin_names(objective[["Q"]], 2L),
    least_squares = ,
    poisson = margin_names(objective[["A"]], 2L),
    logistic = margin_names(objective[["X"]], 2L),
    mixture = margin_names(objective[["L"]], 2L),
    design = margin_names(objective[["X"]], 1L)
  )
}

name_result <- function(fit, objective) {
  labels <- coordinate_names(objective)
  if (length(fit$value) > 1L) {
    return(name_problems(fit, labels, margin_names(objective[["b"]], 2L)))
  }
  if (length(labels) == length(fit$x) && is.null(names(fit$x)) && is.null(dim(fit$x))) {
    names(fit$x) <- labels
    if (length(fit$zeta) == length(labels)) names(fit$zeta) <- labels
  }
  fit
}

# With many right-hand sides, x has a row for each coordinate and a column for each problem.
name_problems <- function(fit, labels, problems) {
  if (!is.null(labels) || !is.null(problems)) {
    dimnames(fit$x) <- dimnames(fit$zeta) <- list(labels, problems)
  }
  for (field in c("value", "gap", "status", "converged", "iterations", "evaluations", "step")) {
    if (length(fit[[field]]) == length(problems)) names(fit[[field]]) <- problems
  }
  fit
}

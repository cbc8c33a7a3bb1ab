objective_sum <- function(..., weights = 1) {
  terms <- list(...)
  if (length(terms) == 1L && is.list(terms[[1L]]) && !is.character(terms[[1L]][["type"]])) {
    terms <- terms[[1L]]
  }
  new_objective(list(type = "sum", terms = terms, weights = weights))
}

is_sum <- function(objective) {
  is.list(objective) && identical(.subset2(objective, "type"), "sum") &&
    is.list(.subset2(objective, "terms"))
}

# The terms and weights of `factor * objective`. A sum is opened, so that a long chain of `+` nests
# no deeper than a short one, unless it is left to the core to match or to refuse its weights.
summands <- function(objective, factor = 1) {
  if (is_sum(objective)) {
    terms <- .subset2(objective, "terms")
    weights <- .subset2(objective, "weights")
    if (is.numeric(weights) && is.null(attributes(weights)) &&
      length(weights) %in% c(1L, length(terms))) {
      return(list(terms = terms, weights = factor * rep_len(weights, length(terms))))
    }
  }
  list(terms = list(objective), weights = factor)
}

is_scalar <- function(x) {
  is.numeric(x) && length(x) == 1L
}

added <- function(e1, e2) {
  if (!is.numeric(e1) && !is.numeric(e2)) {
    first <- summands(e1)
    second <- summands(e2)
    list(terms = c(first$terms, second$terms), weights = c(first$weights, second$weights))
  }
}

scaled <- function(e1, e2) {
  if (is_scalar(e1)) summands(e2, as.vector(e1)) else if (is_scalar(e2)) scaled(e2, e1)
}

Ops.mirroropt_objective <- function(e1, e2) {
  operator <- .Generic # nolint: object_usage_linter.
  parts <- switch(operator,
    "+" = if (nargs() == 1L) summands(e1) else added(e1, e2),
    "*" = scaled(e1, e2),
    "/" = if (is_scalar(e2)) scaled(1 / e2, e1)
  )
  if (is.null(parts)) {
    refuse(operator_advice(operator))
  }
  new_objective(c(list(type = "sum"), parts))
}

operator_advice <- function(operator) {
  switch(operator,
    "+" = "only objectives, penalties and functions can be added; a constant moves no minimum",
    "-" = paste(
      "an objective cannot be subtracted or negated, as that would not be convex;",
      "for a linear term, add penalty_linear(-c)"
    ),
    "*" = ,
    "/" = "an objective can be scaled only by one number, 0 or more",
    sprintf("objectives have `+`, `*` and `/`, but no `%s`", operator)
  )
}

# The core refuses sums that are nested anywhere near as deeply.
deepest_sum <- 50L

# The user's functions in an objective, as a list.
functions_of <- function(objective, depth = 0L) {
  if (is.function(objective)) {
    list(objective)
  } else if (is_sum(objective) && depth < deepest_sum) {
    unlist(lapply(.subset2(objective, "terms"), functions_of, depth + 1L))
  }
}

coef.mirroropt_result <- function(object, ...) {
  object$x
}

summary.mirroropt_result <- function(object, top = Inf, ...) {
  labels <- if (is.matrix(object$x)) rownames(object$x) else names(object$x)
  # The rows of a matrix-shaped point are not its coordinates.
  if (length(labels) * length(object$value) != length(object$x)) labels <- NULL
  text <- run("summary", list(object, labels, list(top = top, ...)))
  structure(text, class = "mirroropt_summary")
}

print.mirroropt_summary <- function(x, ...) {
  writeLines(sub("\n$", "", x))
  invisible(x)
}

print.mirroropt_result <- function(x, top = 10, ...) {
  print(summary(x, top = top))
  invisible(x)
}

print.mirroropt_gradient_check <- function(x, ...) {
  writeLines(x$message)
  invisible(x)
}

print.mirroropt_objective <- function(x, ...) {
  print_parts(x, "objective")
}

print.mirroropt_domain <- function(x, ...) {
  print_parts(x, "domain")
}

# A line for each part, since the data may be far too large to show.
print_parts <- function(x, what) {
  parts <- Filter(Negate(is.null), unclass(x)[names(x) != "type"])
  writeLines(c(
    sprintf("<mirroropt %s: %s>", what, x$type),
    sprintf("  %s  %s", format(names(parts)), vapply(parts, describe_part, ""))
  ))
  invisible(x)
}

describe_part <- function(part) {
  extents <- if (isS4(part)) attr(part, "Dim") else dim(part)
  if (is.function(part)) {
    "a function"
  } else if (length(extents) > 1L) {
    paste(paste(extents, collapse = " x "), class(part)[[1L]])
  } else if (length(part) > 6L) {
    paste(length(part), "numbers")
  } else {
    paste(format(part, trim = TRUE), collapse = ", ")
  }
}

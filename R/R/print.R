coef.mirroropt_result <- function(object, ...) {
  object$x
}

summary.mirroropt_result <- function(object, top = Inf, ...) {
  labels <- lapply(c(object["x"], object[["multipliers"]]), function(part) {
    labels <- if (is.matrix(part)) rownames(part) else names(part)
    # The rows of a matrix-shaped point are not its coordinates.
    if (length(labels) * length(object$value) == length(part)) labels
  })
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

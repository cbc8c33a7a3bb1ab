# R's many kinds of data, reduced to those that the compiled code reads: numbers, text, lists,
# functions, dgCMatrix and dgeMatrix. Anything else becomes a description for the core's error
# message. The compiled code calls this too, so an objective edited by hand gets the same treatment.
# `name` is the argument or list item that holds `x`.
as_plain <- function(x, name) {
  if (is_from_matrix(x)) {
    plain_matrix(x)
  } else if (is_foreign_sparse(x)) {
    plain_sparse(x)
  } else if (is.data.frame(x)) {
    plain_frame(x, name)
  } else if (is.factor(x)) {
    plain_factor(x, name)
  } else if (is_numbers(x) || typeof(x) %in% c("character", "list")) {
    x
  } else {
    unusable("%s", describe_class(x))
  }
}

is_from_matrix <- function(x) {
  identical(attr(class(x), "package"), "Matrix") || isS4(x) && inherits(x, "Matrix")
}

unusable <- function(format, ...) {
  structure(sprintf(format, ...), class = "mirroropt_unusable")
}

# The doubles of an integer64 hold the bits of integers.
is_numbers <- function(x) {
  (is.numeric(x) || is.logical(x)) && !inherits(x, "integer64")
}

describe_class <- function(x) {
  if (is.factor(x)) {
    "a factor"
  } else if (is.character(x)) {
    "text"
  } else if (is.complex(x)) {
    "complex numbers"
  } else {
    paste("an object of class", class(x)[[1L]])
  }
}

plain_frame <- function(x, name) {
  if (name == "control") {
    return(as.list(x))
  }
  if (name %in% c("y", "blocks") && length(x) == 1L) {
    return(as_plain(x[[1L]], name))
  }
  bad <- match(FALSE, vapply(x, is_numbers, NA))
  if (is.na(bad)) {
    return(as.matrix(x))
  }
  unusable("a data frame with %s in column '%s'", describe_class(x[[bad]]), names(x)[[bad]])
}

plain_factor <- function(x, name) {
  if (name == "y") {
    plain_labels(x)
  } else if (name != "blocks") {
    unusable("%s", describe_class(x))
  } else if (all(tabulate(x, nlevels(x)) > 0L)) {
    x
  } else {
    droplevels(x)
  }
}

# As in glm(), the second level is the positive one.
plain_labels <- function(y) {
  if (nlevels(y) > 2L) {
    y <- droplevels(y)
  }
  if (nlevels(y) != 2L) {
    return(unusable("a factor with %d levels", nlevels(y)))
  }
  structure(as.integer(y) - 1, names = names(y))
}

plain_matrix <- function(x) {
  if (class(x) %in% c("dgCMatrix", "dgeMatrix")) {
    return(x)
  }
  if (!requireNamespace("Matrix", quietly = TRUE)) {
    return(unusable("a %s, which needs the package Matrix", class(x)))
  }
  # Matrix's own conversions trust the slots.
  fault <- tryCatch(methods::validObject(x, complete = TRUE), error = conditionMessage)
  if (is.character(fault)) {
    unusable("a broken Matrix (%s)", fault)
  } else if (methods::is(x, "sparseVector")) {
    as.vector(x)
  } else if (methods::is(x, "Matrix")) {
    sparse <- methods::is(x, "sparseMatrix")
    layout <- if (sparse) "CsparseMatrix" else "unpackedMatrix"
    # The last step is for a class that another package has derived from one of Matrix's.
    final <- if (sparse) "dgCMatrix" else "dgeMatrix"
    Reduce(methods::as, c(layout, "generalMatrix", "dMatrix", final), x)
  } else {
    unusable("%s", describe_class(x))
  }
}

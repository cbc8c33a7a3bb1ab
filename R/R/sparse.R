# The sparse matrices of slam, SparseM and spam, read from their parts so that they stay sparse.

is_foreign_sparse <- function(x) {
  if (isS4(x)) {
    isTRUE(attr(class(x), "package") %in% c("SparseM", "spam")) && !is.null(attr(x, "dimension"))
  } else {
    inherits(x, "simple_triplet_matrix")
  }
}

plain_sparse <- function(x) {
  if (!requireNamespace("Matrix", quietly = TRUE)) {
    return(unusable("a %s, which needs the package Matrix", class(x)[[1L]]))
  }
  tryCatch(
    plain_matrix(do.call(Matrix::sparseMatrix, sparse_parts(x))),
    error = function(fault) unusable("a broken %s (%s)", class(x)[[1L]], conditionMessage(fault))
  )
}

# The arguments of Matrix::sparseMatrix().
sparse_parts <- function(x) {
  if (!isS4(x)) {
    x <- unclass(x)
    return(list(i = x$i, j = x$j, x = x$v, dims = c(x$nrow, x$ncol), dimnames = x$dimnames))
  }
  slots <- attributes(x)
  expand <- function(pointers) rep.int(seq_len(length(pointers) - 1L), diff(pointers))
  parts <- switch(class(x)[[1L]],
    spam = list(i = expand(slots$rowpointers), j = slots$colindices, x = slots$entries),
    matrix.coo = list(i = slots$ia, j = slots$ja, x = slots$ra),
    matrix.csr = ,
    matrix.ssr = list(i = expand(slots$ia), j = slots$ja, x = slots$ra),
    matrix.csc = ,
    matrix.ssc = list(i = slots$ja, j = expand(slots$ia), x = slots$ra),
    stop("it is no matrix")
  )
  c(parts, list(dims = slots$dimension, symmetric = class(x) %in% c("matrix.ssr", "matrix.ssc")))
}

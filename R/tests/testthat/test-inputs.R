counts <- matrix(c(4, 1, 0, 2, 1, 3, 1, 0, 0, 1, 5, 1), 4, dimnames = list(NULL, c("a", "b", "c")))
response <- c(2, 2, 1, 1)

weights_of <- function(A, b = response, x0 = NULL) {
  amd(objective_least_squares(A, b), x0, domain_simplex())$x
}

test_that("matrices of every base kind give the answer of a double matrix", {
  expected <- weights_of(counts)
  expect_near(expected, simplex_ls(counts, response))
  expect_named(expected, c("a", "b", "c"))
  integers <- `storage.mode<-`(counts, "integer")
  kinds <- list(integers, as.data.frame(integers), as.table(counts), ts(counts), I(counts))
  for (A in kinds) expect_same(weights_of(A), expected)
  expect_same(weights_of(counts > 1), weights_of((counts > 1) + 0))
  nested <- data.frame(a = counts[, 1], rest = I(counts[, 2:3]))
  expect_same(weights_of(nested), setNames(expected, c("a", "rest.b", "rest.c")))
  skip_if_not_installed("tibble")
  expect_same(weights_of(tibble::as_tibble(counts), tibble::tibble(response)), expected)
})

test_that("vectors of every kind give the answer of a double vector", {
  expected <- weights_of(counts, c(1, 2, 3, 4))
  kinds <- list(
    1:4, as.double(1:4), ts(1:4), table(rep(1:4, 1:4)), array(1:4), matrix(1:4), t(1:4),
    data.frame(b = 1:4), sort(c(4, 3, 2, 1))
  )
  for (b in kinds) expect_same(weights_of(counts, b), expected)
  expect_solution(amd(nearest, NULL, domain_box(table(1:3), ts(2:4))), c(1, 1, 1))
})

test_that("every class of Matrix gives the answer of its dense form", {
  skip_if_not_installed("Matrix")
  square <- crossprod(counts)
  triangle <- square * upper.tri(square, diag = TRUE)
  sparse <- function(x) Matrix::Matrix(x, sparse = TRUE)
  dense <- function(x) Matrix::Matrix(x, sparse = FALSE)
  shapes <- list(counts, square, triangle, counts > 1, square > 5, triangle > 5)
  kinds <- c(
    lapply(shapes, sparse), lapply(shapes, dense),
    lapply(lapply(shapes, sparse), as, "TsparseMatrix"),
    lapply(lapply(shapes, sparse), as, "RsparseMatrix"),
    lapply(lapply(shapes, sparse), as, "nMatrix"), lapply(lapply(shapes, dense), as, "nMatrix"),
    Matrix::pack(dense(square)), Matrix::pack(dense(triangle)), Matrix::crossprod(dense(counts)),
    Matrix::Diagonal(3), Matrix::Diagonal(x = 1:3), Matrix::Diagonal(x = rep(TRUE, 3)),
    Matrix::diagN2U(sparse(triangle)), as(c(2L, 3L, 1L), "pMatrix"), as(c(1:3, 1L), "indMatrix"),
    Matrix::forceSymmetric(sparse(`colnames<-`(square, NULL))),
    Matrix::sparseMatrix(c(1, 1, 2, 3), c(1, 1, 2, 3), x = c(1, 2, 3, 4), repr = "T")
  )
  for (A in kinds) {
    b <- response[seq_len(nrow(A))]
    expect_equal(weights_of(A, b), weights_of(as.matrix(A), b), label = class(A))
    expect_identical(is(objective_least_squares(A, b)$A, "sparseMatrix"), is(A, "sparseMatrix"))
  }
  for (b in list(dense(response), sparse(response), as(response, "sparseVector"))) {
    expect_equal(weights_of(counts, b), weights_of(counts))
  }
  for (parent in list(sparse(counts), dense(counts), sparse(square))) {
    derive <- setClass(paste0("my_", class(parent)), contains = class(parent), where = new.env())
    b <- response[seq_len(nrow(parent))]
    expect_equal(weights_of(derive(parent), b), weights_of(parent, b))
  }
  both <- cbind(u = response, v = 1:4)
  expect_equal(weights_of(sparse(counts), sparse(both)), weights_of(counts, both))
})

test_that("each objective takes sparse data", {
  skip_if_not_installed("Matrix")
  makers <- list(
    function(as) objective_quadratic(as(crossprod(counts)), 1:3),
    function(as) objective_logistic(as(counts), c(1, 1, 0, 1)),
    function(as) objective_mixture(as(counts)),
    function(as) objective_poisson(as(counts), response)
  )
  sparse <- function(x) Matrix::Matrix(x, sparse = TRUE)
  for (make in makers) {
    expected <- amd(make(identity), NULL, simplex)$x
    expect_equal(amd(make(sparse), NULL, simplex)$x, expected, tolerance = 1e-6)
  }
  design <- function(X) amd(objective_design(X), NULL, simplex)$value
  expect_equal(design(sparse(counts)), design(counts))
})

test_that("a sparse matrix that could not be held dense is solved", {
  skip_if_not_installed("Matrix")
  b <- rep_len(c(-1, 0.5, 2), 3e5)
  fit <- amd(objective_least_squares(Matrix::Diagonal(3e5), b), NULL, domain_box(0, 1))
  expect_solution(fit, pmin(pmax(b, 0), 1), 1e-6)
})

test_that("logistic labels may be signs, bits, logicals or a factor", {
  solve_with <- function(y) amd(objective_logistic(counts, y), NULL, domain_ball(2, 1))$x
  expected <- solve_with(c(1, -1, -1, 1))
  answers <- c("yes", "no", "no", "yes")
  kinds <- list(
    c(1L, 0L, 0L, 1L), answers == "yes", factor(answers), data.frame(factor(answers)),
    factor(answers, c("maybe", "no", "yes"))
  )
  for (y in kinds) expect_equal(solve_with(y), expected)
  expect_equal(solve_with(factor(answers, c("yes", "no"))), -expected)
  expect_refused(solve_with(factor(c(1, 2, 3, 1))), "y.*factor with 3 levels")
  expect_refused(solve_with(c(1, 2, 2, 1)), "y")
  expect_refused(solve_with(answers), "y")
})

test_that("what is not numbers is named", {
  expect_refused(weights_of(data.frame(counts, state = letters[1:4])), "A.*text.*'state'")
  expect_refused(weights_of(data.frame(counts, group = gl(2, 2))), "A.*factor.*'group'")
  expect_refused(weights_of(counts + 0i), "A.*complex")
  expect_refused(weights_of(array(1, c(4, 2, 2))), "A.*3 dimensions")
  expect_refused(weights_of(counts, gl(2, 2)), "b.*factor")
  expect_refused(weights_of(counts, Sys.Date() + 1:4), "b.*Date")
  expect_refused(weights_of(counts, structure(response, class = "integer64")), "b.*integer64")
  junk <- list(
    NULL, matrix("1", 4, 3), list(1, 2), sum, globalenv(), quote(name), quote(stop("evaluated")),
    y ~ x, as.raw(1:4), pairlist(1), matrix(0, 4, 0), data.frame(), Sys.time(), getClass("numeric")
  )
  for (A in junk) expect_refused(weights_of(A), "\\bA\\b")
})

test_that("sizes past the limit are refused before they are expanded", {
  expect_error(amd(distance, 1:1e10), "x0.*limit", class = "mirroropt_limit")
  expect_error(objective_quadratic(diag(2), 1:1e15), "c.*limit", class = "mirroropt_limit")
  expect_true(amd(nearest, NULL, simplex, maxit = 1e15, history = TRUE)$converged)
  deep <- Reduce(function(inner, k) list(inner), 1:1e4, list())
  expect_refused(amd(nearest, deep), "x0")
})

test_that("a sparse matrix in the wrong place is refused before it is expanded", {
  skip_if_not_installed("Matrix")
  huge <- Matrix::sparseMatrix(1, 1, x = 1, dims = c(1e5, 1e5))
  expect_refused(amd(nearest, huge), "x0.*limit")
  expect_refused(domain_box(huge), "lower.*vector")
  expect_refused(domain_ball(2, huge), "radius.*one number")
  expect_refused(amd(function(x) list(value = 1, gradient = huge), centre), "gradient")
})

test_that("x takes the names and shape of x0, or else the names of the data", {
  expect_named(weights_of(counts, x0 = c(u = 1, v = 0, w = 0)), c("u", "v", "w"))
  expect_named(weights_of(counts, x0 = centre), c("a", "b", "c"))
  expect_identical(dim(weights_of(counts, x0 = t(centre))), c(1L, 3L))
  expect_mapequal(attributes(weights_of(counts, x0 = table(1:3) / 3)), list(names = paste(1:3)))
  expect_named(amd(objective_design(t(counts)[, 1:2]), NULL, simplex)$x, c("a", "b", "c"))
  first <- amd(distance, c(u = 1, v = 0, w = 0), simplex)
  expect_named(amd(distance, first, simplex)$x, c("u", "v", "w"))
  skip_if_not_installed("Matrix")
  expect_near(amd(function(x) sum((x - diag(2))^2), Matrix::Diagonal(2) * 3)$x, diag(2), 1e-5)
  expect_identical(dim(weights_of(counts, x0 = as(t(centre), "CsparseMatrix"))), c(1L, 3L))
})

test_that("inputs are neither changed nor copied", {
  inputs <- list(A = gaussian(2000, 100), b = rep(1, 2000), x0 = rep(2, 100), lower = numeric(100))
  before <- serialize(inputs, NULL)
  solve <- function(A) {
    objective <- objective_least_squares(A, inputs$b)
    suppressWarnings(amd(objective, inputs$x0, domain_simplex(lower = inputs$lower)))
  }
  solve(inputs$A)
  expect_identical(serialize(inputs, NULL), before)

  skip_if_not(capabilities("profmem"))
  skip_if_not_installed("Matrix")
  log <- withr::local_tempfile()
  # R wraps the data of a new time series, and may copy them when they are first read.
  series <- ts(inputs$A)
  invisible(series %*% numeric(100))
  for (A in list(inputs$A, series, Matrix::Matrix(inputs$A), as(inputs$A, "CsparseMatrix"))) {
    Rprofmem(log, threshold = 5e5)
    solve(A)
    Rprofmem(NULL)
    expect_length(grep("^[0-9]", readLines(log)), 0)
  }
})

test_that("objectives and domains edited by hand are converted and checked again", {
  edit <- function(object, ...) replace(object, ...names(), list(...))
  edited <- edit(nearest, A = as.data.frame(counts), b = as.integer(response))
  expect_same(amd(edited, NULL, simplex)$x, weights_of(counts))
  labelled <- objective_logistic(counts, c(0, 0, 1, 1))
  expect_same(duality_gap(edit(labelled, y = gl(2, 2)), centre, simplex), {
    duality_gap(labelled, centre, simplex)
  })
  expect_refused(amd(edit(nearest, b = 1:2)), "b")
  expect_refused(amd(edit(nearest, A = NULL)), "A")
  expect_refused(amd(edit(nearest, A = diag(c(1, NaN, 1)))), "A")
  expect_refused(amd(edit(nearest, type = "cubic")), "cubic|type")
  expect_refused(amd(edit(nearest, type = character())), "objective|type")
  expect_refused(amd(unname(nearest)), "objective")
  expect_refused(amd(nearest, NULL, edit(simplex, upper = 0.1)), "upper")
  expect_refused(amd(nearest, NULL, edit(domain_ball(2, 1), p = 0.5)), "p")
  skip_if_not_installed("Matrix")
  expect_solution(amd(edit(nearest, A = Matrix::Diagonal(3)), NULL, simplex), target)
})

test_that("broken slots of a Matrix are caught before they are read", {
  skip_if_not_installed("Matrix")
  damage <- list(
    i = c(0L, 1L, 99L, 0L, 1L, 2L, 1L, 2L, 3L), i = rep(-1L, 9), i = 0L, i = rep(0, 9),
    i = c(0L, 0L, 3L, 0L, 1L, 2L, 1L, 2L, 3L), i = c(3L, 1L, 0L, 0L, 1L, 2L, 1L, 2L, 3L),
    p = c(0L, 3L, 6L, 99L), p = c(0L, 6L, 3L, 9L), p = c(-1L, 3L, 6L, 9L), p = 0L, p = NULL,
    x = 1, x = 1:9, Dim = c(4L, 30L), Dim = c(-4L, 3L), Dim = 4L
  )
  for (k in seq_along(damage)) {
    objective <- objective_least_squares(Matrix::Matrix(counts, sparse = TRUE), response)
    attr(objective$A, names(damage)[k]) <- damage[[k]]
    expect_refused(amd(objective, NULL, simplex), "A")
  }
  triplets <- as(counts, "TsparseMatrix")
  triplets@j[1] <- 99L
  expect_refused(weights_of(triplets), "A")
  dense <- Matrix::Matrix(counts, sparse = FALSE)
  dense@x <- 1
  expect_refused(weights_of(dense), "A")
})

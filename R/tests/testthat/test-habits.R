test_that("another solver's option gets the way to say it here", {
  advice <- c(
    lower = "domain_box", ub = "domain_box", gr = "`gradient`", eval_grad_f = "`gradient`",
    fnscale = "negate", reltol = "`tol`", rel.tol = "`tol`", factr = "`tol`", xtol_rel = "`tol`",
    abs.tol = "`abstol`", iter.max = "`maxit`", maxeval = "`maxit`", trace = "`verbose`",
    REPORT = "`verbose`", method = "amd, amdr or md", opts = "`control`", parscale = "leave it out",
    ui = "domain_linear", Amat = "domain_linear", meq = "domain_linear",
    dvec = "objective_quadratic", eval_g_ineq = "domain_linear", hessian = "function"
  )
  for (name in names(advice)) {
    option <- setNames(list(1), name)
    for (arguments in list(option, list(control = option))) {
      pattern <- paste0(name, ".*", advice[[name]])
      error <- expect_refused(do.call(amd, c(list(distance, centre), arguments)), pattern)
      expect_false(grepl("did you mean", conditionMessage(error)))
    }
  }
  expect_refused(amd(par = centre, fn = distance), "par.*x0")
})

test_that("a spelling is suggested only when it is close", {
  for (slip in list(c("tl", "tol"), c("verbos", "verbose"), c("histroy", "history"))) {
    control <- setNames(list(1), slip[[1]])
    expect_refused(amd(nearest, control = control), paste0("did you mean `", slip[[2]]))
  }
  for (name in c("y", "sigma", "data", "lambda", "rho")) {
    control <- setNames(list(1), name)
    expect_refused(amd(nearest, control = control), paste0(name, "`$"))
    expect_refused(amd(distance, centre, control = control), paste0(name, "`\\. .*`args`"))
  }
})

test_that("an argument for the function is sent to args", {
  around <- function(p, r = 1, x = 0, d = 0, stepp = 0) sum((p - r)^2)
  expect_warning(fit <- amd(around, 0, r = 5), "`r`.*args", class = "mirroropt_args")
  expect_solution(fit, 1, 1e-6)
  expect_solution(expect_silent(amd(around, 0, r = 4, args = list(r = 5))), 5, 1e-6)
  expect_refused(amd(around, 0, stepp = 5), "args = list\\(stepp")
  expect_refused(amd(around, c(0, 0), x = 3), "`x` as short for `x0`.*args")
  expect_refused(amd(around, c(0, 0), simplex, x = 3), "`x` as short for `x0`.*args")
  expect_refused(amd(around, c(0, 0), d = 3), "`d` as short for `domain`.*args")
  expect_refused(amd(around, c(0, 0), domain_box(), 3), "name.*args")
})

test_that("arguments in another order are told the order", {
  expect_refused(amd(nearest, simplex), "`x0` is a domain.*amd\\(objective, x0, domain\\).*NULL")
  expect_refused(md(centre, distance), "`x0` is a function.*md\\(objective, x0, domain\\)")
  expect_refused(amd(distance, centre, identity), "order.*`gradient`")
  expect_refused(amd(simplex, NULL, nearest), "`objective` is a domain")
  expect_refused(domain_project(centre, simplex), "domain_project\\(domain, x\\)")
})

test_that("a rounded covariance is told the ridge that mends it", {
  for (d in c(30, 600)) {
    for (scale in c(0.04, 0.2)) {
      Q <- round(cov(scale * gaussian(10, d)), 3)
      complaint <- tryCatch(
        amd(objective_quadratic(Q), NULL, simplex, maxit = 0, tol = 0),
        condition = conditionMessage
      )
      ridge <- as.numeric(sub(".*ridge: add (\\S+) to the diagonal.*", "\\1", complaint))
      needed <- -min(eigen(Q, TRUE, only.values = TRUE)$values)
      expect_true(ridge >= needed && ridge <= 1.15 * needed)
      expect_silent(amd(objective_quadratic(Q + diag(ridge, d)), NULL, simplex))
    }
  }
})

test_that("a covariance computed in single precision is taken as its symmetric part", {
  exact <- cov(gaussian(60, 40))
  Q <- exact * (1 + 2e-7 * gaussian(40, 40, seed = 2))
  best <- simplex_qp((Q + t(Q)) / 2)
  expect_solution(expect_silent(amd(objective_quadratic(Q), NULL, simplex)), best, 1e-10)
  expect_refused(objective_quadratic(exact * (1 + 1e-3 * gaussian(40, 40))), "symmetric")
  skip_if_not_installed("Matrix")
  Q[1, 2] <- 0
  Q[2, 1] <- 1e-7
  fit <- amd(objective_quadratic(as(Q, "CsparseMatrix")), NULL, simplex)
  expect_solution(fit, simplex_qp((Q + t(Q)) / 2), 1e-10)
})

test_that("the sparse matrices of slam, SparseM and spam stay sparse", {
  for (package in c("Matrix", "slam", "SparseM", "spam")) skip_if_not_installed(package)
  expect_kept_sparse <- function(A, dense) {
    objective <- objective_least_squares(A, seq_len(nrow(dense)))
    expect_s4_class(objective$A, "dgCMatrix")
    expect_equal(as.matrix(objective$A), dense)
    expect_solution(amd(objective), qr.solve(dense, seq_len(nrow(dense))))
  }
  dense <- rbind(c(2, 0, 0), c(0, 0, 0), c(1, 3, 0), c(0, 1, 4))
  for (convert in list(SparseM::as.matrix.csr, SparseM::as.matrix.csc, SparseM::as.matrix.coo)) {
    expect_kept_sparse(convert(dense), dense)
  }
  for (convert in list(SparseM::as.matrix.ssr, SparseM::as.matrix.ssc)) {
    expect_kept_sparse(convert(crossprod(dense)), crossprod(dense))
  }
  expect_kept_sparse(spam::as.spam(dense), dense)
  colnames(dense) <- c("a", "b", "c")
  triplets <- slam::as.simple_triplet_matrix(dense)
  expect_kept_sparse(triplets, dense)
  triplets$i[1] <- 99L
  expect_refused(objective_least_squares(triplets, 1:4), "A.*broken")
})

# Made saved.rds under the first release (commit c759e64): with-hosts Rscript save.R
source("../case.R")

named <- matrix(diag(3), 3, dimnames = list(NULL, c("a", "b", "c")))
sparse <- Matrix::sparseMatrix(1:3, 1:3, x = c(1, 2, 4))
target <- c(0.2, 0.3, 0.5)
simplex <- domain_simplex()
softmax <- domain_custom(
  function(zeta) proportions(exp(zeta - max(zeta))), log,
  minimizer = function(g) replace(0 * g, which.min(g), 1)
)
toy <- example_problem("toy", d = 3, p = 2)

cases <- list(
  quadratic = case(objective_quadratic(diag(c(1, 2, 4))), simplex, c(4, 2, 1) / 7),
  sparse = case(objective_quadratic(sparse, -c(1, 1, 1)), domain_euclidean(), 1 / c(1, 2, 4)),
  named = case(objective_least_squares(named, c(0.6, 0.8, -1)), simplex, c(0.4, 0.6, 0)),
  box = case(nearest(c(0.6, 0.8, -1)), domain_box(0, 0.7), c(0.6, 0.7, 0)),
  capped = case(nearest(2 * target), domain_simplex(2, 0.1, 0.8), c(0.5, 0.7, 0.8)),
  many = case(nearest(cbind(target, 3:1)), simplex, cbind(target, c(1, 0, 0))),
  l1 = case(nearest(c(2, 1.5, 0)), domain_ball(1, 1), c(0.75, 0.25, 0)),
  l2 = case(nearest(c(3, 4, 0)), domain_ball(2, 1), c(0.6, 0.8, 0)),
  logistic = case(objective_logistic(matrix(1, 4), c(1, 1, 1, 0)), domain_box(-5, 5), log(3)),
  mixture = case(objective_mixture(diag(3), c(2, 3, 5)), simplex, target),
  logarithms = case(objective_mixture(log(diag(3)), c(2, 3, 5), log = TRUE), simplex, target),
  poisson = case(objective_poisson(diag(3), 1:3), domain_box(0, Inf), 1:3),
  design = case(objective_design(outer(-2:2 / 2, 0:2, `^`)), simplex, c(1, 0, 1, 0, 1) / 3),
  toy = case(toy$objective, toy$domain, toy$xstar, toy$x0),
  custom = case(nearest(target), softmax, target),
  closure = case(function(x) sum((x - 1:3)^2), domain_box(0, 2), c(1, 2, 2), numeric(3)),
  history = case(nearest(target), simplex, target, solver = amdr, history = TRUE, xstar = target),
  unfinished = case(nearest(target), simplex, target, solver = md, step = 0.1, maxit = 3)
)
others <- list(
  flow = mirror_flow(nearest(target), NULL, simplex, 0:3),
  check = check_gradient(nearest(target), target, simplex)
)
saveRDS(list(cases = cases, others = others), "saved.rds")

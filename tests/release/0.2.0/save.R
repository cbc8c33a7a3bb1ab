# Made saved.rds under the second release (commit 4611136): with-hosts Rscript save.R
source("../case.R")

target <- c(0.2, 0.3, 0.5)
simplex <- domain_simplex()
free <- domain_euclidean()
rising <- domain_linear(diff(diag(3)), 0)
tied <- Matrix::sparseMatrix(c(1, 1), 1:2, x = c(1, -1), dims = c(1, 3))
named <- matrix(diag(3), 3, dimnames = list(NULL, c("a", "b", "c")))
capped <- domain_linear(rbind(cap = c(c = 1, a = 1)), upper = 2)
twice <- rbind(diag(2), diag(2))
line <- c(2, 2, 4, 8)
four <- penalty_ridge(1, c(1, 3, 0.5, 4))

cases <- list(
  weights = case(objective_least_squares(matrix(1, 3), 1:3, c(1, 1, 2)), free, 2.25),
  intercept = knowing(
    case(objective_least_squares(cbind(0:3), line, intercept = TRUE), free, 2),
    intercept = 1
  ),
  many_weights = case(
    objective_least_squares(twice, cbind(1:4, c(0, 0, 4, 4)), cbind(1, c(3, 3, 1, 1))),
    free, cbind(2:3, 1)
  ),
  many_intercepts = knowing(
    case(objective_least_squares(cbind(0:3), cbind(line, -line), 1, TRUE), free, cbind(2, -2)),
    intercept = c(1, -1)
  ),
  logistic = knowing(
    case(objective_logistic(cbind(c(0, 0, 1, 1)), c(1, 0, 1, 0), c(1:3, 1), TRUE), free, log(6)),
    intercept = -log(2)
  ),
  linear = knowing(
    case(penalty_linear(c(3, 1, 2)), simplex, c(0, 1, 0)),
    total = -1, bounds = c(-2, 0, -1)
  ),
  ridge = case(penalty_ridge(c(1, 2, 4), 1), simplex, 0:2 / 3),
  l1 = case(nearest(c(2, -1.5, 0.2)) + penalty_l1(0.5, c(0, 0, 0.1)), free, c(1.5, -1, 0.1)),
  entropy = case(penalty_entropy(2, c(2, 3, 5)), simplex, target),
  log = case(penalty_log(c(2, 3, 5)), simplex, target),
  sum = case(
    objective_sum(nearest(0 * target), nearest(4 * target), weights = c(3, 1)), free, target
  ),
  nested_sum = case(
    2 * (nearest(2 * target) + penalty_ridge(0.5)) + penalty_ridge(1), free, target
  ),
  function_term = case(
    objective_sum(function(x) sum((x - c(0.4, 0.6, 1))^2), nearest(-target)), free, target
  ),
  range = knowing(case(nearest(1:3), domain_simplex(c(0.5, 2)), c(0, 0.5, 1.5)), total = 1.5),
  open_range = case(nearest(target), domain_simplex(c(4, Inf)), target + 1),
  ball = knowing(case(nearest(c(3, 4, 0)), domain_ball(2, 1), c(0.6, 0.8, 0)), radius = 4),
  rows = knowing(case(nearest(c(1, 3, 2)), rising, c(1, 2.5, 2.5)), linear = c(0, -0.5)),
  sparse_rows = knowing(
    case(nearest(c(1, 0, -1)), domain_linear(tied, 0, 0, simplex), c(0.5, 0.5, 0)),
    linear = 0.5, total = 0, bounds = c(0, 0, -1)
  ),
  nested_rows = knowing(
    case(nearest(c(1, 3, 2)), domain_linear(c(1, 0, 0), 2, Inf, rising), c(2, 2.5, 2.5)),
    linear = c(0, -0.5, -1)
  ),
  named_rows = knowing(
    case(objective_least_squares(named, 1:3), capped, c(0, 2, 2)),
    linear = 1
  ),
  rows_in_ball = case(
    nearest(c(1, 5, 0)), domain_linear(tied, 0, 0, domain_ball(2, sqrt(2))), c(1, 1, 0)
  ),
  many_rows = case(nearest(cbind(3:1, 1:3)), rising, cbind(2, 1:3)),
  product = knowing(
    case(four, domain_product(simplex, c(1, 2, 1, 2)), c(0.75, 0, 0.25, 1)),
    total = c(0.25, 3)
  ),
  named_product = case(
    four, domain_product(list(v = domain_ball(2, 1), u = simplex), c("u", "v", "u", "v")),
    c(0.75, 0.6, 0.25, 0.8)
  ),
  history = case(nearest(c(1, 3, 2)), rising, c(1, 2.5, 2.5), history = TRUE),
  unfinished = case(
    nearest(target), domain_linear(tied, 0, 0, simplex), c(0.25, 0.25, 0.5),
    solver = md, map = "entropy", step = 0.1, maxit = 3
  )
)
others <- list(summary = summary(cases$named_rows$fit))
saveRDS(list(cases = cases, others = others), "saved.rds", version = 2)

# A user's function: calls until the value is right to 1e-8, beside L-BFGS-B and NLopt's L-BFGS.
# A call gives the value and the gradient. Without a gradient every value counts, and the peers get
# central differences. Arguments choose among the problems of functions_problems.R.
here <- dirname(sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE)))
problems <- source(file.path(here, "functions_problems.R"))$value
chosen <- commandArgs(trailingOnly = TRUE)
if (length(chosen)) problems <- problems[chosen]
most_gradients <- function(problem) if (length(problem$x0) > 1e4) 2500 else 4000

# Asking again at the same point is no further call.
counted <- function(problem) {
  values <- numeric(0)
  last_x <- NULL
  last <- NULL
  at <- function(x) {
    if (!identical(x, last_x)) {
      last <<- problem$at(x)
      last_x <<- x + 0
      values[length(values) + 1] <<- last$value
    }
    last
  }
  list(
    value = function(x) at(x)$value,
    gradient = if (problem$has_gradient) function(x) at(x)$gradient,
    values = function() values
  )
}

# The peers' own tests of convergence are off, so that they go as far as they can.
solvers <- list(
  mirroropt = function(f, p) {
    domain <- mirroropt::domain_box(p$lower, p$upper)
    mirroropt::amd(f$value, p$x0, domain, gradient = f$gradient)$status
  },
  lbfgsb = function(f, p) {
    control <- list(factr = 0, maxit = most_gradients(p), ndeps = rep(6e-6, length(p$x0)))
    optim(p$x0, f$value, f$gradient,
      method = "L-BFGS-B", lower = p$lower, upper = p$upper, control = control
    )
  },
  nlopt = function(f, p) {
    gradient <- if (p$has_gradient) f$gradient else function(x) nloptr::nl.grad(x, f$value)
    nloptr::nloptr(p$x0, f$value, gradient, p$lower, p$upper, opts = list(
      algorithm = "NLOPT_LD_LBFGS", xtol_rel = 0, ftol_rel = 1e-16, maxeval = most_gradients(p)
    ))
  }
)

race <- function(problem) {
  runs <- lapply(solvers, function(solver) {
    f <- counted(problem)
    status <- tryCatch(solver(f, problem), error = conditionMessage)
    list(status = status, values = f$values())
  })
  optimum <- min(unlist(lapply(runs, `[[`, "values")), na.rm = TRUE)
  calls <- vapply(runs, function(run) {
    c(which(run$values - optimum <= 1e-8 * abs(optimum)), Inf)[1]
  }, 0)
  total <- length(runs$mirroropt$values)
  data.frame(
    d = length(problem$x0), gradient = problem$has_gradient, t(calls),
    over_peer = calls[[1]] / min(calls[-1]), to_end = total, over_right = total / calls[[1]],
    status = runs$mirroropt$status
  )
}

table <- do.call(rbind, lapply(problems, function(make) {
  set.seed(1)
  race(make())
}))
print(table, digits = 2, width = 120)
ratios <- table$over_peer[table$over_peer > 0]
cat(sprintf(
  "Over the better peer, where one got there: %.2f on average (goal 1), %.2f at most (goal 2).\n",
  exp(mean(log(ratios))), max(ratios, 0)
))
cat(sprintf("To the end, at most %.2f times the calls (goal 3).\n", max(table$over_right)))

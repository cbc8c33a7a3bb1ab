\name{objective_sum}
\alias{objective_sum}
\alias{Ops.mirroropt_objective}
\title{Sums of Objectives}
\description{
  Adds \link{objectives}, \link{penalties} and your own functions. \code{f + g}, \code{2 * f} and
  \code{f / 2} do the same, unless every term is a plain function.
}
\usage{
objective_sum(..., weights = 1)
\method{Ops}{mirroropt_objective}(e1, e2)
}
\arguments{
  \item{...}{the terms, or one list of them.}
  \item{weights}{their factors, 0 or more: one number, one for each term, or by the terms' names.}
  \item{e1, e2}{terms for \code{+}; a term and a number for \code{*} and \code{/}.}
}
\details{
  Adding copies no data and reads none, so it is cheap inside a loop. The terms' coordinates are
  matched by name: see \link{mirroropt-names}. For functions in a sum, see \code{\link{amd}}.

  Each term with an intercept has its own, and the result reports the first.

  Sums may lie inside one another 16 deep. The operators keep a sum flat, however long it grows.
}
\value{An objective, with the items \code{terms} and \code{weights}.}
\examples{
# A path of elastic nets, each from the one before
loss <- objective_logistic(scale(mtcars[1:7]), mtcars$am, intercept = TRUE)
net <- penalty_l1(0.5) + penalty_ridge(0.5)
loss + 0.1 * net
fit <- NULL
for (lambda in c(0.5, 0.1, 0.02)) {
  fit <- amd(loss + lambda * net, fit)
  print(round(fit$x, 2))
}

# A built-in objective beside a function
quartic <- function(x) list(value = sum(x^4), gradient = 4 * x^3)
amd(objective_least_squares(diag(3), 1:3) + quartic)$x
}
\keyword{optimize}

\name{mirroropt-names}
\alias{mirroropt-names}
\title{How Names Are Matched}
\description{
  One rule serves all that runs along the coordinates (\code{x0}, bounds, \code{c}, a penalty's
  arguments, the columns of constraints, \code{blocks}, the terms of a sum, the two sides of
  \code{Q}) and all that runs along the rows (\code{b}, \code{y}, \code{weights}, the limits of
  rows).
}
\details{
  The order is that of the objective's matrix, and for a function that of \code{x0}. Failing those,
  it is that of the first argument with a name for every position. \code{x}, the multipliers and the
  plots follow it.
  \tabular{ll}{
    An argument has \tab It is read \cr
    the same names in another order \tab by name \cr
    fewer names, all of them known \tab by name, if it is a bound, a limit or a penalty's; the rest
      keep the default \cr
    one entry with some other name \tab as a scalar \cr
    names that overlap in part \tab by position, with a warning that shows the first mismatch \cr
    such names, and another length \tab not at all: the error says how many match \cr
    missing, repeated or wholly different names \tab by position
  }
  The dates of time series (\code{ts}, \pkg{zoo}, \pkg{xts}) are compared like names, and any
  difference between them brings the warning or the error.

  An earlier result as \code{x0}, or a named start of another length, keeps the weights of the
  coordinates that remain. New ones start at 0. A vector \code{x0} whose names are wholly different
  gives them to the answer.

  Names are matched when a problem is solved, so objects that were saved or edited follow the rule
  too. A matrix in another order is copied each time. To have an argument read by position, as in a
  permutation test, take its names off with \code{\link{unname}}.
}
\examples{
S <- cov(diff(log(EuStockMarkets)))
capped <- amd(objective_quadratic(S), NULL, domain_simplex(upper = c(FTSE = 0.3)))
capped$x

# A warm start with one index fewer
amd(objective_quadratic(S[-1, -1]), capped, domain_simplex())$x
}
\keyword{optimize}

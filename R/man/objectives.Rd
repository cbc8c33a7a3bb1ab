\name{objectives}
\alias{objectives}
\alias{objective_quadratic}
\alias{objective_least_squares}
\alias{objective_logistic}
\alias{objective_mixture}
\alias{objective_poisson}
\alias{objective_design}
\alias{print.mirroropt_objective}
\title{Built-in Objectives}
\description{
  Functions to minimise that run in compiled code.
  \tabular{ll}{
    quadratic \tab \eqn{x'Qx/2 + c'x} \cr
    least squares \tab \eqn{\sum_i w_i ((Ax)_i + \beta - b_i)^2/2}{sum w_i ((Ax)_i + beta - b_i)^2/2} \cr
    logistic \tab the weighted mean of
      \eqn{\log(1 + \exp(-y_i ((Xx)_i + \beta)))}{log(1 + exp(-y_i ((Xx)_i + beta)))} \cr
    mixture \tab \eqn{-\sum_i w_i \log (Lx)_i}{-sum w_i log (Lx)_i} \cr
    Poisson \tab \eqn{\sum_i (Ax)_i - b_i \log (Ax)_i}{sum (Ax)_i - b_i log (Ax)_i} \cr
    design \tab \eqn{-\log\det(X' \mathrm{diag}(x) X)}{-log det(X' diag(x) X)}
  }
}
\usage{
objective_quadratic(Q, c = 0)
objective_least_squares(A, b, weights = 1, intercept = FALSE)
objective_logistic(X, y, weights = 1, intercept = FALSE)
objective_mixture(L, weights = 1, log = FALSE)
objective_poisson(A, b)
objective_design(X)
}
\arguments{
  \item{Q}{a symmetric positive semidefinite matrix.}
  \item{c}{the linear term: one number, or one for each coordinate.}
  \item{A}{a matrix with a column for each coordinate; not negative for the Poisson objective.}
  \item{b}{the response, or the counts. For least squares, a matrix with several columns states one
    problem for each.}
  \item{X}{a matrix with a row for each observation, or for each candidate point of a design.}
  \item{y}{labels: -1 and 1, 0 and 1, logical values, or a factor with two levels, of which the
    second is the positive one.}
  \item{L}{likelihoods, with a row for each observation and a column for each component.}
  \item{weights}{the weights \eqn{w} of the rows; 0 drops a row, whose data must still be finite.
    For a mixture they are scaled to
    sum to 1. With a matrix \code{b} they may be a matrix too.}
  \item{intercept}{whether to fit \eqn{\beta}{beta}, which is otherwise 0. It is free, never
    penalised and no part of \code{x}, and comes back as the result's \code{intercept}.}
  \item{log}{whether \code{L} holds logarithms.}
}
\details{
  A matrix may be numeric or logical, a data frame or tibble of such columns, a table, a time series,
  any class of the package \pkg{Matrix}, or a sparse matrix of \pkg{slam}, \pkg{SparseM} or
  \pkg{spam}. Double matrices, \code{dgeMatrix} and \code{dgCMatrix}
  are read where they lie. Other kinds are converted, and a sparse matrix always stays sparse. The
  design objective, and the mixture with \code{log = TRUE}, need a dense matrix.

  \code{NA}, \code{NaN} or an infinite entry is an error that gives its position. Logarithms may be
  \code{-Inf}.

  A \code{Q} that is symmetric only to single precision is taken as its symmetric part. If it is not
  semidefinite, as a rounded covariance may not be, the error or warning gives the number to add to
  its diagonal.

  The names of the columns, or of the rows for a design, become the names of the answer. Other named
  arguments are matched with them: see \link{mirroropt-names}.
}
\value{
  A list of class \code{mirroropt_objective} that holds \code{type} and the arguments. It can be
  saved, sent to a worker or edited, and is checked again at each use.
}
\seealso{\code{\link{amd}}, \link{penalties}, \code{\link{objective_sum}}, \link{domains}}
\examples{
# Minimum variance
amd(objective_quadratic(cov(diff(log(EuStockMarkets)))), NULL, domain_simplex())$x

# Non-negative least squares, for two responses at once
both <- objective_least_squares(mtcars[c("cyl", "wt", "drat")], mtcars[c("hp", "mpg")])
both
amd(both, NULL, domain_box(0, Inf))$x

# Weighted least squares with an intercept
fit <- amd(objective_least_squares(mtcars[c("wt", "hp")], mtcars$mpg, mtcars$carb, TRUE))
c(fit$intercept, fit$x)

# Logistic regression within a ball
cars <- objective_logistic(scale(mtcars[c("wt", "hp", "qsec")]), factor(mtcars$am))
amd(cars, NULL, domain_ball(1, 2))$x

# The proportions of two known components
L <- cbind(short = dnorm(faithful$waiting, 55, 6), long = dnorm(faithful$waiting, 80, 6))
amd(objective_mixture(L), NULL, domain_simplex())$x

# Two sources seen by three counters
A <- rbind(c(0.8, 0.1), c(0.1, 0.1), c(0.1, 0.8))
amd(objective_poisson(A, c(85, 15, 50)), NULL, domain_box(0, Inf))$x

# Where to measure a parabola
at <- seq(-1, 1, by = 0.1)
design <- amd(objective_design(cbind(1, at, at^2)), NULL, domain_simplex())
at[design$x > 0.01]
}
\keyword{optimize}

\name{penalties}
\alias{penalties}
\alias{penalty_linear}
\alias{penalty_ridge}
\alias{penalty_l1}
\alias{penalty_entropy}
\alias{penalty_log}
\title{Penalties}
\description{
  Sums over the coordinates, to add to an objective or to minimise by themselves.
  \tabular{ll}{
    linear \tab \code{sum(c * x)} \cr
    ridge \tab \code{sum(lambda * (x - centre)^2) / 2} \cr
    l1 \tab \code{sum(lambda * abs(x - centre))} \cr
    entropy \tab \code{sum(lambda * (x * log(x / prior) - x + prior))}, for \code{x >= 0} \cr
    log \tab \code{-sum(lambda * log(x))}, over the coordinates with \code{lambda > 0}
  }
}
\usage{
penalty_linear(c)
penalty_ridge(lambda, centre = 0)
penalty_l1(lambda, centre = 0)
penalty_entropy(lambda = 1, prior = 1)
penalty_log(lambda)
}
\arguments{
  \item{c}{the slopes.}
  \item{lambda}{the strength, 0 or more.}
  \item{centre}{where the penalty is 0.}
  \item{prior}{where the entropy is least.}
}
\details{
  Each argument is one number, one for each coordinate, or a named vector for some of them. The rest
  then keep the default, which is 0 where none is shown: see \link{mirroropt-names}.

  Penalties are handled exactly, inside the mirror step. So l1 gives exact zeros, or exact ties with
  \code{centre}, and the weights under an entropy may underflow without harm. The gap of the lasso,
  and of anything with a ridge, is finite on unbounded domains too. An intercept is never penalised.
  A \link[=domain_custom]{custom domain} cannot take l1.
}
\value{An objective, like those of \link{objectives}.}
\seealso{\code{\link{objective_sum}}}
\examples{
# The lasso, scaled as in glmnet
loss <- objective_least_squares(scale(mtcars[-1]), mtcars$mpg, intercept = TRUE) / 32
amd(loss + penalty_l1(1))

# A portfolio that pays for each trade
risk <- objective_quadratic(260 * cov(diff(log(EuStockMarkets))))
amd(risk + penalty_l1(0.001, centre = 0.25), NULL, domain_simplex())$x

# The fairest die whose mean is 4.5
amd(penalty_entropy(), NULL, domain_linear(1:6, 4.5, 4.5, domain_simplex()))$x
}
\keyword{optimize}

\name{duality_gap}
\alias{duality_gap}
\alias{check_gradient}
\alias{print.mirroropt_gradient_check}
\title{Check a Point or a Gradient}
\description{
  \code{duality_gap} bounds how far the value at any point of the domain lies above the optimum, so it
  can judge another solver's answer too. \code{check_gradient} compares a gradient with finite
  differences that stay in the domain.
}
\usage{
duality_gap(objective, x, domain = domain_euclidean(), gradient = NULL,
            args = NULL)
check_gradient(objective, x, domain = domain_euclidean(), gradient = NULL,
               args = NULL)
}
\arguments{
  \item{objective, domain, gradient, args}{as in \code{\link{amd}}.}
  \item{x}{a point of the domain.}
}
\value{
  \code{duality_gap} returns the bound, or \code{Inf} if none can be proved. Without penalties it is
  at most the greatest \code{sum(g * (x - z))} over the points \code{z} of the domain, where \code{g}
  is the gradient at \code{x}. \code{check_gradient} returns a list:
  \item{coordinate}{where the gradient and the differences disagree most.}
  \item{gradient, estimate}{the two numbers there.}
  \item{error}{their distance, relative to the largest entry of either.}
  \item{ok}{whether they agree as well as finite differences can tell.}
  \item{message}{the same in words, which is what prints.}
}
\examples{
duality_gap(objective_quadratic(diag(3)), c(0.5, 0.3, 0.2), domain_simplex())

slip <- function(x) list(value = sum(x^4), gradient = c(4, 3, 4) * x^3)
check_gradient(slip, c(0.2, 0.5, 0.3), domain_box(0, 1))
}
\keyword{optimize}

\name{domain_custom}
\alias{domain_custom}
\title{A Domain Given by Your Own Mirror Map}
\description{
  The domain is the closure of the range of \code{map}. The more of the other functions you give,
  the more the solvers can do. \code{amd} and \code{md} take such a domain, without polish;
  \code{amdr} does not.
}
\usage{
domain_custom(map, inverse = NULL, divergence = NULL, minimizer = NULL,
              dimension = NULL)
}
\arguments{
  \item{map}{a function that takes a dual point \eqn{\zeta} to a point of the domain: the gradient of
    the conjugate of a strongly convex function \eqn{\phi}.}
  \item{inverse}{a function that takes a point to its \eqn{\zeta}, so that a run can start at any
    \code{x0}. Without it the start is the option \code{zeta0}, or 0.}
  \item{divergence}{a function of \code{x} and \code{z} that returns their Bregman divergence
    \eqn{\phi(x) - \phi(z) - \nabla\phi(z)'(x - z)}{phi(x) - phi(z) - grad phi(z)'(x - z)}. The option
    \code{xstar} needs it.}
  \item{minimizer}{a function that takes \code{g} to a point \code{z} of the domain with the least
    \code{sum(g * z)}. It gives the duality gap. Without it \code{gap} is \code{Inf}, and
    convergence is judged on an estimate from the map.}
  \item{dimension}{the number of coordinates, if neither \code{x0} nor the objective gives it.}
}
\value{A list of class \code{mirroropt_domain}.}
\seealso{
  \link{domains}. The script \file{matrix_entropy.R} in the package's folder \file{examples} minimises
  over positive semidefinite matrices of trace 1.
}
\examples{
softmax <- domain_custom(
  map = function(zeta) proportions(exp(zeta - max(zeta))),
  inverse = log,
  divergence = function(x, z) sum(ifelse(x > 0, x * log(x / z), 0)),
  minimizer = function(g) replace(0 * g, which.min(g), 1)
)
amd(objective_least_squares(diag(3), c(0.2, 0.3, 0.5)), NULL, softmax)
}
\keyword{optimize}

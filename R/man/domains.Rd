\name{domains}
\alias{domains}
\alias{domain_euclidean}
\alias{domain_simplex}
\alias{domain_box}
\alias{domain_ball}
\alias{print.mirroropt_domain}
\title{Sets to Minimise Over}
\description{
  \tabular{lll}{
    Domain \tab Set \tab The paper's \code{map} \cr
    Euclidean \tab all points \tab the identity \cr
    simplex \tab \code{sum(x) == total} or in its range, within the bounds \tab \code{"entropy"} (softmax) \cr
    box \tab \code{lower <= x <= upper} \tab \code{"entropy"} (logistic) \cr
    ball \tab \eqn{\|x\|_p \le}{|x|_p <=} \code{radius} \tab \code{"barrier"}, for
      \eqn{1 < p \le 2}{1 < p <= 2}
  }
  Each also has \code{map = "projection"}, which gives exact zeros.
}
\usage{
domain_euclidean()
domain_simplex(total = 1, lower = 0, upper = Inf)
domain_box(lower = -Inf, upper = Inf)
domain_ball(p, radius)
}
\arguments{
  \item{total}{the sum of the coordinates, or \code{c(least, most)} for a range.}
  \item{lower, upper}{bounds: one number, one for each coordinate, or a named vector for some of them
    (see \link{mirroropt-names}). They may be infinite, and equal bounds fix a coordinate.}
  \item{p}{the norm, from 1 to \code{Inf}.}
  \item{radius}{the radius of the ball.}
}
\details{
  Bounds that leave no point are an error. On an unbounded domain the gap may be infinite, and the
  result's \code{certificate} is then \code{"none"}.
}
\value{
  A list of class \code{mirroropt_domain} that holds \code{type} and the arguments. It can be saved,
  sent to a worker or edited, and is checked again at each use.
}
\seealso{\code{\link{domain_linear}}, \code{\link{domain_product}}, \code{\link{domain_custom}},
  \code{\link{domain_project}}, \code{\link{amd}}}
\examples{
nearest <- objective_least_squares(diag(3), c(1.5, 0.2, -0.6))
amd(nearest, NULL, domain_euclidean())$x
amd(nearest, NULL, domain_simplex())$x
amd(nearest, NULL, domain_simplex(lower = -0.2, upper = 0.8))$x
amd(nearest, NULL, domain_simplex(total = c(0, 2)))$x
amd(nearest, NULL, domain_box(0, 1))$x
amd(nearest, NULL, domain_ball(1.5, 1))$x
}
\keyword{optimize}

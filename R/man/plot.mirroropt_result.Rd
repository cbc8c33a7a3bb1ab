\name{plot.mirroropt_result}
\alias{plot.mirroropt_result}
\title{Plot Convergence, Weights, or the Path in the Triangle}
\description{Draws one result, or several on top of each other.}
\usage{
\method{plot}{mirroropt_result}(x, y, ..., which = NULL, labels = NULL,
     against = "iteration", optimum = NULL)
}
\arguments{
  \item{x}{a result.}
  \item{y, ...}{further results, and graphical parameters such as \code{main} or \code{col}.}
  \item{which}{\code{"convergence"}, \code{"weights"} or \code{"triangle"}; it may also be given
    without its name. The default is the weights for a single result with no history, and else
    convergence.}
  \item{labels}{the legend, by default the name of each result's argument or of its method.
    Equal labels are numbered.}
  \item{against}{\code{"iteration"} or \code{"time"}: the horizontal axis of convergence.}
  \item{optimum}{the least value, if known. Convergence then shows \code{value - optimum} in place of
    the gap.}
}
\details{
  Convergence and the triangle need runs made with \code{history = TRUE}.

  Convergence has logarithmic axes, on which an error of zero is drawn at the level of rounding.
  Where the gap bounds nothing, the distance to the least value seen takes its place.
  Triangles mark restarts, and squares polish steps. Each method has its colour, and runs of the
  same method differ in the type of line; runs of one method alone differ in colour.

  Up to 40 nonzero entries of \code{x} are drawn as bars by size, and more than that against their position.
  More than seven right-hand sides give a box plot for each coordinate.

  The triangle is the simplex of three coordinates. Each path runs from an open dot to a full one.
}
\value{
  Invisibly, what was drawn: the matrix of weights, or a list with a two-column matrix for each curve.
}
\examples{
objective <- objective_least_squares(diag(1:3), c(0.6, 0.6, 0.3))
runs <- lapply(list(amd, amdr, md), function(method) {
  method(objective, c(0.05, 0.05, 0.9), domain_simplex(),
         step = 0.02, maxit = 500, tol = 0, history = TRUE)
})
do.call(plot, runs)
plot(runs[[1]], runs[[3]], which = "triangle")
plot(amd(objective_quadratic(cor(mtcars)), NULL, domain_simplex()), "weights")
}
\keyword{hplot}

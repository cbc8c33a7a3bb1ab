\name{example_problem}
\alias{example_problem}
\title{The Paper's Test Problems}
\description{
  The data are drawn with GSL's generators, so C, R and Octave get the same numbers, and R's random
  state is left alone.
}
\usage{
example_problem(name, ..., n = NULL, seed = 1)
}
\arguments{
  \item{name}{\code{"toy"}, a sum of \code{p}th powers on the simplex; \code{"quadratic"}, with
    \eqn{Q = B'B} for a Gaussian \eqn{B}, on the simplex; or \code{"logistic"}, on a ball.}
  \item{...}{the dimension \code{d}; \code{p}, the toy's power or the ball's norm; and the ball's
    \code{radius}. By default the toy has \code{d = 2, p = 10}, the quadratic \code{d = 1000}, and
    the logistic problem \code{d = 100, p = 1.5, radius = 1}.}
  \item{n}{the number of observations of the logistic problem, by default 500.}
  \item{seed}{the seed of the generator.}
}
\value{
  A list of \code{objective}, \code{domain} and \code{x0}. The toy adds its minimiser \code{xstar},
  the quadratic \code{B} and \code{Q}, and the logistic problem \code{X}, \code{y} and the
  coefficients \code{truth} that the labels were drawn from.
}
\examples{
problem <- example_problem("logistic", n = 200, d = 20, radius = 2)
amd(problem$objective, problem$x0, problem$domain)
}
\keyword{datagen}

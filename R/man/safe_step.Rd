\name{safe_step}
\alias{safe_step}
\title{The Fixed Step That the Theorems Allow}
\description{
  The value for the option \code{step} that follows from the smoothness constants of the objective
  and the mirror map, in the domain's norm. The solvers need no step by default; this is for studying
  them.
}
\usage{
safe_step(objective, domain = domain_euclidean(), method = "amd", at = NULL,
          ..., lipschitz = NULL, d = NULL, args = NULL)
}
\arguments{
  \item{objective, domain, args}{as in \code{\link{amd}}.}
  \item{method}{\code{"amd"}, \code{"amdr"} or \code{"md"}.}
  \item{at}{a point. The step then follows from the relative smoothness there: it is often far
    longer, and holds only nearby.}
  \item{...}{\code{map}, \code{gamma}, \code{epsilon} and \code{regularizer}, as in
    \code{\link{amd}}.}
  \item{lipschitz}{the Lipschitz constant of the gradient, for a function of your own, and for the
    mixture, Poisson and design objectives unless \code{at} is given.}
  \item{d}{the dimension, if it matters and nothing else gives it.}
}
\value{A number.}
\examples{
problem <- example_problem("quadratic", d = 50)
h <- safe_step(problem$objective, problem$domain)
c(h, 1 / max(abs(problem$Q)))
amd(problem$objective, problem$x0, problem$domain, step = h, maxit = 1000, tol = 0)$gap

safe_step(function(x) sum(x^2), domain_box(0, 1), lipschitz = 2)
}
\keyword{optimize}

\name{mirroropt_result}
\alias{mirroropt_result}
\alias{print.mirroropt_result}
\alias{summary.mirroropt_result}
\alias{coef.mirroropt_result}
\alias{print.mirroropt_summary}
\title{The Result of a Run}
\description{
  What \code{\link{amd}}, \code{amdr} and \code{md} return. Printing it shows the status, the value
  with its bound, the largest weights, and the constraints that bind with their multipliers.
}
\usage{
\method{print}{mirroropt_result}(x, top = 10, ...)
\method{summary}{mirroropt_result}(object, top = Inf, ...)
\method{coef}{mirroropt_result}(object, ...)
}
\arguments{
  \item{x, object}{a result.}
  \item{top}{the greatest number of nonzero weights, and of constraints, to list.}
  \item{...}{unused.}
}
\value{
  \code{coef} returns the component \code{x}, and \code{summary} a text that prints itself. A result
  is a list that always has these components:
  \item{x}{the answer, which lies in the domain whatever the status. It has the shape of \code{x0}, and
    the names of the objective or else of \code{x0}.}
  \item{value}{the objective at \code{x}.}
  \item{gap}{the duality gap at \code{x}: the optimum lies between \code{value - gap} and
    \code{value}. It may be \code{Inf} on an unbounded domain.}
  \item{status}{\code{"converged"}; \code{"maxit"} or \code{"maxtime"} at a limit; \code{"stopped"}
    by the monitor; \code{"stalled"} when no step makes progress and the accuracy cannot be shown;
    or \code{"diverged"} when there is no minimiser or a fixed step is too large.}
  \item{converged}{whether the status is \code{"converged"}.}
  \item{message}{how the run ended, in words.}
  \item{iterations, evaluations}{the numbers of iterations and of gradients.}
  \item{step}{the last step size.}
  \item{method, map}{the method and the mirror map that ran.}
  \item{zeta}{the last dual point.}
  \item{elapsed}{the time in seconds.}
  \item{history}{with the option \code{history}, a data frame of \code{iteration}, \code{value},
    \code{gap}, \code{step} and \code{time}. The option \code{xstar} adds \code{lyapunov} and
    \code{bound}, and a problem with three coordinates adds \code{x1}, \code{x2} and \code{x3}. The
    last column, \code{phase}, is 0 for a mirror step, 1 for the first one after a restart and 2 for
    a polish step.}
  \item{certificate}{what \code{gap} is worth: \code{"bound"} if it is finite and proven,
    \code{"estimate"} if it rests on finite differences, \code{"none"} if it is infinite or the
    objective was seen not to be convex.}
  \item{intercept}{the intercept of the objective, or 0.}
  \item{multipliers}{how fast the optimum falls as each limit rises: positive at an upper limit,
    negative at a lower one and 0 where it is slack. A list of \code{bounds} (one for each
    coordinate), \code{total} (each simplex), \code{radius} (each ball) and \code{linear} (each row
    of \code{A}), which are \code{NULL} where the domain has no such limit. Blocks come in their
    order, and the rows of \code{within} before a domain's own. A custom domain has no multipliers.}
  \item{restarts, polish_steps}{how many of the iterations were of phase 1 and of phase 2.}

  With many right-hand sides, \code{x}, \code{zeta} and the multipliers have a column for each, and
  \code{value}, \code{gap}, \code{status}, \code{converged}, \code{iterations}, \code{evaluations},
  \code{step}, \code{certificate} and \code{intercept} have an entry for each.
}
\seealso{\code{\link{plot.mirroropt_result}}}
\examples{
fit <- amd(objective_quadratic(cor(mtcars)), NULL, domain_simplex())
print(fit, top = 3)
summary(fit)
coef(fit)
c(lowest = fit$value - fit$gap, highest = fit$value)
}
\keyword{optimize}

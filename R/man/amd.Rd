\name{amd}
\alias{amd}
\alias{amdr}
\alias{md}
\title{Minimise a Convex Function by Mirror Descent}
\description{
  \code{amd} is accelerated mirror descent, and the one to try first. \code{amdr} is accelerated
  mirror descent with a regularised step, and \code{md} is plain mirror descent. By default each
  finds its own step size and stops when the duality gap proves the accuracy asked for.
}
\usage{
amd(objective, x0 = NULL, domain = domain_euclidean(), ...,
    gradient = NULL, control = NULL, args = NULL, hessian = NULL)
amdr(objective, x0 = NULL, domain = domain_euclidean(), ...,
     gradient = NULL, control = NULL, args = NULL, hessian = NULL)
md(objective, x0 = NULL, domain = domain_euclidean(), ...,
   gradient = NULL, control = NULL, args = NULL, hessian = NULL)
}
\arguments{
  \item{objective}{one of the \link{objectives} or \link{penalties}, a function of the point, or a
    sum of these.}
  \item{x0}{the start: a vector, a matrix, or an earlier result to go on from. \code{NULL} is the
    centre of the domain, if the objective or the domain gives the dimension. A point outside the
    domain is moved onto it.}
  \item{domain}{one of the \link{domains}.}
  \item{...}{options, by their full names. An unknown name is an error, which says how to write an
    option of \code{optim}, \code{nlminb} or another solver here.}
  \item{gradient}{a function that returns the gradient, when \code{objective} returns only the
    value.}
  \item{control}{a list of options. Those in \code{...} take precedence.}
  \item{args}{a list of further arguments for your functions: \code{objective} or each function in
    it, \code{gradient} and \code{hessian}.}
  \item{hessian}{a function that returns the Hessian matrix, which polish then uses for up to a
    few thousand coordinates.}
}
\section{Options}{
  \code{NULL} leaves an option at its default. An option of another method is an error, and so are
  \code{history}, \code{xstar} and \code{monitor} with many right-hand sides.
  \describe{
    \item{\code{tol}}{Relative accuracy, by default \code{1e-8}.}
    \item{\code{abstol}}{Absolute accuracy, by default 0. With both 0, exactly \code{maxit}
      iterations run.}
    \item{\code{maxit}}{Limit on iterations, by default 100000, or the length of \code{momentum}.}
    \item{\code{maxtime}}{Limit in seconds, by default none.}
    \item{\code{step}}{A fixed step \eqn{h}. The method is then the paper's to the letter: its mirror
      map, with no restart, polish or rescaling, and \code{x} is the last iterate. See
      \code{\link{safe_step}}.}
    \item{\code{map}}{The mirror map: \code{"auto"}, \code{"projection"}, \code{"entropy"} (simplex
      and box) or \code{"barrier"} (ball with \eqn{1 < p \le 2}{1 < p <= 2}). \code{"auto"} is
      projection, or with \code{step} the paper's map where the domain has one.}
    \item{\code{restart}}{Whether to reset the momentum as the gap falls: \code{"auto"},
      \code{TRUE} or \code{FALSE}. \code{"auto"} is off with \code{step}.}
    \item{\code{polish}}{Whether to take Newton or quasi-Newton steps on the coordinates that are
      off their bounds: likewise. For your own function, \code{"auto"} is also off under any map but
      projection.}
    \item{\code{r}}{For \code{amd}, use \eqn{\gamma_k = (k + r)/r} in place of Nesterov's
      recurrence. For \code{amdr}, the paper's \eqn{r}, by default 3.}
    \item{\code{momentum}}{For \code{amd}, your own sequence \eqn{\gamma_k}, as a vector with an
      entry for each step. It starts at 1 and never falls below that.}
    \item{\code{gamma}}{For \code{amdr}, the factor on the regularised step, by default 1. An
      adaptive run uses at least the value that the theorem needs.}
    \item{\code{epsilon}}{For \code{amdr}, the smoothing of the entropy regulariser, by default 0.3.}
    \item{\code{regularizer}}{For \code{amdr}: \code{"auto"}, \code{"entropy"}, \code{"euclidean"}
      or \code{"pnorm"}.}
    \item{\code{zeta0}}{The dual start, by default the one that maps to \code{x0}.}
    \item{\code{history}}{\code{TRUE} records every iteration, and a number \eqn{k} every
      \eqn{k}th.}
    \item{\code{xstar}}{A known minimiser. It turns on the history, and adds the Lyapunov function
      and the theoretical bound.}
    \item{\code{monitor}}{A function of one list, with \code{iteration}, \code{x}, \code{value},
      \code{gap}, \code{step}, \code{time} and \code{phase}. Returning \code{TRUE} stops the run, and
      any other result is ignored.}
    \item{\code{verbose}}{\code{TRUE} prints a table of iterations. Interactive runs of more than
      about two seconds show a progress line unless it is \code{FALSE}.}
    \item{\code{threads}}{The most threads to use; by default as many as the BLAS, or OpenMP, is
      set to. It also limits OpenBLAS during the call.}
  }
}
\section{Stopping rule}{
  On a convex problem, \code{"converged"} means that the value exceeds the optimum by at most
  \code{max(abstol, tol * abs(value))}, or by no more than the rounding error of evaluating it. The
  gap proves this where the result's \code{certificate} is \code{"bound"}. For your own function on an
  unbounded domain nothing can be proved, and the run is judged by the decrease that the function's
  curvature still predicts. A run that can show neither ends \code{"stalled"}, with its best point.

  On a bounded domain, \code{abs(value)} counts only up to the larger of the gaps at the start and at
  the centre. A constant added to the objective therefore loosens the rule, but only that far.
}
\section{Your own function}{
  The function receives a new vector on each call, with the shape and names of \code{x0}. It returns
  \code{list(value = , gradient = )}, or the value with the attribute \code{"gradient"} as
  \code{\link{deriv}} makes it, or only the value. In the last case, give \code{gradient}; without
  it, finite differences are used, and the gap is an estimate.

  In a sum, each function returns its own gradient or none. \code{gradient} and \code{hessian} need
  a sum with one function, and are the derivatives of that function alone.

  The gap is a bound only if the function is convex and the gradient is right. Test the latter with
  \code{\link{check_gradient}}.
}
\value{
  A \link{mirroropt_result}. A run that ends short of the accuracy asked for also raises a warning
  that says what to try.
}
\seealso{\link{mirroropt-names} for labelled data, and \link{mirroropt-package} for the classes of errors and warnings.}
\examples{
# The mix of three indices that tracks a fourth most closely
returns <- diff(log(EuStockMarkets))
tracking <- objective_least_squares(returns[, -1], returns[, "DAX"])
fit <- amd(tracking, NULL, domain_simplex())
fit

# A tighter problem, from the earlier answer
coef(amd(tracking, fit, domain_simplex(upper = 0.4)))

# Your own function: Huber's robust regression, with no slope below zero
huber <- function(x, X, y) {
  miss <- drop(X \%*\% x) - y
  slope <- pmin(pmax(miss, -2), 2)
  list(value = sum(slope * (miss - slope / 2)), gradient = drop(slope \%*\% X))
}
data <- list(X = model.matrix(stack.loss ~ ., stackloss), y = stack.loss)
amd(huber, numeric(4), domain_box(c(-Inf, 0, 0, 0)), args = data)$x

# The paper's three methods at a fixed step
toy <- example_problem("toy")
sapply(list(md = md, amd = amd, amdr = amdr), function(method) {
  method(toy$objective, toy$x0, toy$domain, step = 1, maxit = 1000, tol = 0)$value
})
}
\keyword{optimize}

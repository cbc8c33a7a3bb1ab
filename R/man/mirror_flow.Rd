\name{mirror_flow}
\alias{mirror_flow}
\title{The Differential Equations Behind the Methods}
\description{
  With \eqn{\chi} the mirror map and \eqn{g} the gradient, this integrates the accelerated system
  \deqn{\dot\zeta = -\frac{t}{r} g(x), \quad \dot x = \frac{r}{t} (\chi(\zeta) - x),}{zeta' = -(t/r) g(x),  x' = (r/t) (chi(zeta) - x),}
  or the mirror flow \eqn{\dot\zeta = -g(\chi(\zeta))}{zeta' = -g(chi(zeta))}.
}
\usage{
mirror_flow(objective, x0 = NULL, domain = domain_euclidean(), times,
            accelerated = TRUE, r = NULL, form = "dual", xstar = NULL, ...,
            gradient = NULL, control = NULL, args = NULL)
}
\arguments{
  \item{objective, domain, gradient, control, args}{as in \code{\link{amd}}.}
  \item{x0}{the point at time 0.}
  \item{times}{the times to report, which must not be negative or decrease.}
  \item{accelerated}{\code{FALSE} for the mirror flow.}
  \item{r}{the parameter of the accelerated system, by default 3.}
  \item{form}{\code{"dual"} integrates \eqn{\zeta}, and \code{"primal"} integrates
    \eqn{z = \chi(\zeta)}, which on the simplex gives the replicator equations.}
  \item{xstar}{a known minimiser, for the Lyapunov function.}
  \item{...}{\code{map} and \code{zeta0} as in \code{\link{amd}}; the integrator's tolerances
    \code{tol} (\code{1e-10}) and \code{abstol} (\code{1e-12}); and \code{maxit}, the limit on its steps.}
}
\value{
  A list:
  \item{t}{the times.}
  \item{x, z, zeta}{matrices with a row for each time.}
  \item{value}{the objective at each \code{x}.}
  \item{lyapunov}{with \code{xstar}, the Lyapunov function, which never increases if
    \eqn{r \ge 2}{r >= 2}.}
}
\examples{
target <- c(0.2, 0.3, 0.5)
flow <- mirror_flow(objective_least_squares(diag(3), target), c(0.8, 0.1, 0.1),
                    domain_simplex(), seq(0, 30, by = 0.1), xstar = target)
matplot(flow$t, flow$x, type = "l", xlab = "t", ylab = "x")
plot(flow$t, flow$lyapunov, type = "l", log = "y")
}
\keyword{math}

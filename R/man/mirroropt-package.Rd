\name{mirroropt-package}
\alias{mirroropt-package}
\alias{mirroropt}
\docType{package}
\title{Convex Minimisation over Simplices, Boxes, Balls and Polytopes}
\description{
  Finds weights that sum to one, coefficients within bounds or linear constraints, or a point in a
  \eqn{p}-norm ball that minimise a smooth convex function plus penalties. There is no step size to
  choose, and each answer comes with a bound on its error.
}
\details{
  \tabular{ll}{
    To \tab See \cr
    solve a problem \tab \code{\link{amd}} \cr
    state what to minimise \tab \link{objectives}, \link{penalties}, \code{\link{objective_sum}} \cr
    state the constraints \tab \link{domains}, \code{\link{domain_linear}},
      \code{\link{domain_product}}, \code{\link{domain_custom}} \cr
    pass labelled data \tab \link{mirroropt-names} \cr
    read and draw the answer \tab \link{mirroropt_result}, \code{\link{plot.mirroropt_result}} \cr
    check a point or a gradient \tab \code{\link{duality_gap}}, \code{\link{check_gradient}} \cr
    study the methods \tab \code{\link{mirror_map}}, \code{\link{mirror_flow}},
      \code{\link{safe_step}}, \code{\link{example_problem}}
  }
  The folder \code{system.file("examples", package = "mirroropt")} holds short scripts for synthetic
  control, portfolios, an efficient frontier, balancing weights, transport plans, stacking, mixtures,
  unmixing, a logistic path, optimal design, a custom mirror map and a cluster of workers.

  Objectives that are not convex, kinks other than that of \code{\link{penalty_l1}}, and nonlinear
  constraints other than balls need another solver.
}
\section{Conditions}{
  Bad input raises an error of class \code{mirroropt_error} that names the argument. Warnings have
  the class \code{mirroropt_warning}. Both have a narrower class too, such as \code{mirroropt_input}
  or \code{mirroropt_maxit}. A condition raised by one of your own functions arrives unchanged, and
  an interrupt ends a run and frees its memory.
}
\references{
  Dobson, P., Sanz-Serna, J. M. and Zygalakis, K. (2024).
  Accelerated optimization algorithms and ordinary differential equations: the convex non Euclidean
  case. \doi{10.48550/arXiv.2410.19380}
}
\examples{
list.files(system.file("examples", package = "mirroropt"))
source(system.file("examples", "demo.R", package = "mirroropt"), local = new.env())
}
\keyword{package}

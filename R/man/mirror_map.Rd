\name{mirror_map}
\alias{mirror_map}
\alias{mirror_inverse}
\alias{bregman}
\alias{domain_project}
\title{The Geometry of a Domain}
\description{
  \code{mirror_map} takes a dual point into the domain, and \code{mirror_inverse} takes a point back.
  \code{bregman} is the divergence of the map's potential. \code{domain_project} finds the nearest
  point of the domain in the Euclidean norm.
}
\usage{
mirror_map(domain, zeta, map = NULL)
mirror_inverse(domain, x, map = NULL)
bregman(domain, x, z, map = NULL)
domain_project(domain, x)
}
\arguments{
  \item{domain}{one of the \link{domains}.}
  \item{zeta}{a dual point.}
  \item{x, z}{points.}
  \item{map}{the name of a mirror map, as in \code{\link{amd}}; by default the paper's.}
}
\value{A number from \code{bregman}, and otherwise a point with the shape and names of the one given.}
\examples{
simplex <- domain_simplex()
x <- mirror_map(simplex, c(a = 0, b = 1, c = 2))
x
mirror_map(simplex, mirror_inverse(simplex, x))
bregman(simplex, x, rep(1 / 3, 3)) # the Kullback-Leibler divergence
domain_project(simplex, c(0.9, 0.5, -1))
}
\keyword{math}

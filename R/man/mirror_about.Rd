\name{mirror_about}
\alias{mirror_about}
\title{How the Compiled Code Runs Here}
\description{
  Facts to quote beside a timing or in a bug report. \code{\link{sessionInfo}} names the BLAS.
}
\usage{
mirror_about()
}
\value{
  A list:
  \item{version}{the version of the library.}
  \item{kernels}{the vector code in use: \code{"avx512"}, \code{"avx2"} or \code{"portable"}. The
    environment variable \env{MIRROROPT_KERNELS} can name a lower one.}
  \item{threads}{the number of threads available, which is 1 without OpenMP.}
  \item{options}{the names of the solvers' options.}
  \item{cholmod}{the version of SuiteSparse's CHOLMOD, which factors large sparse systems of linear
    constraints, or \code{""} if the package was built without it.}
}
\examples{
mirror_about()
}
\keyword{utilities}

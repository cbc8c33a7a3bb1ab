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
}
\examples{
mirror_about()
}
\keyword{utilities}

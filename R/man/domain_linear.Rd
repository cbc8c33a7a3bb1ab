\name{domain_linear}
\alias{domain_linear}
\title{Linear Constraints}
\description{
  The points of \code{within} with \code{lower <= A \%*\% x <= upper}. Whatever the status of a run,
  its answer keeps the bounds of \code{within} exactly, and these limits to rounding.
}
\usage{
domain_linear(A, lower = -Inf, upper = Inf, within = domain_euclidean())
}
\arguments{
  \item{A}{a dense or sparse matrix with a row for each constraint. A vector is one row. Named
    columns may leave coordinates out, which then count as 0.}
  \item{lower, upper}{the limits: one number, one for each row, or a named vector for some of the
    rows. Equal limits make an equality.}
  \item{within}{any of the \link{domains}, a product, or another linear domain.}
}
\details{
  Rows may be redundant or dependent, and rows and columns may be in any units. If they leave no
  point, solving is an error that names the rows and bounds in conflict.

  Give many rows as a sparse matrix. Their factor may take up to 1 GB. The limit is 5000 rows within a
  round ball, under the entropy map, or if \code{\link{mirror_about}} reports no CHOLMOD. A row with
  one entry becomes a bound, and does not count.

  The result's \code{multipliers$linear} has an entry for each row. Without a ball, the gradient plus
  \code{t(A) \%*\% linear + total + bounds} is zero at the answer.
}
\value{A domain, like those of \link{domains}.}
\seealso{\link{mirroropt-names}, \link{mirroropt_result}}
\examples{
# The least variance for a return of 17 per cent, with at least 30 per cent in two of the indices
returns <- diff(log(EuStockMarkets))
rows <- rbind(gain = 260 * colMeans(returns), euro = c(1, 0, 1, 0))
allowed <- domain_linear(rows, lower = c(0.17, 0.3), within = domain_simplex())
fit <- amd(objective_quadratic(260 * cov(returns)), NULL, allowed)
fit
fit$multipliers$linear

# A curve that never rises
speed <- tapply(mtcars$mpg, mtcars$carb, mean)
amd(penalty_ridge(1, speed), NULL, domain_linear(diff(diag(6)), upper = 0))$x
}
\keyword{optimize}

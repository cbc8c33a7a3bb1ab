\name{domain_product}
\alias{domain_product}
\title{A Domain for Each Block of Coordinates}
\description{
  Splits the coordinates into blocks, each of which lies in a domain of its own. Time and memory grow
  with the number of coordinates, however many blocks there are.
}
\usage{
domain_product(domains, blocks)
}
\arguments{
  \item{domains}{one built-in domain for every block, or a list with one for each. A named list is
    matched with the levels of \code{blocks}.}
  \item{blocks}{each coordinate's block, in any order: whole numbers from 1, a factor or text. Levels
    that do not occur are dropped.}
}
\details{
  A block's domain sees its coordinates in the order in which they come. A named bound applies to
  that coordinate alone, in whichever block it lies. The multipliers of totals and radii carry the
  names of the blocks.
}
\value{A domain, like those of \link{domains}.}
\seealso{\link{mirroropt-names}}
\examples{
risk <- objective_quadratic(cov(diff(log(EuStockMarkets))))
currency <- c(DAX = "euro", SMI = "other", CAC = "euro", FTSE = "other")
amd(risk, NULL, domain_product(domain_simplex(0.5), currency))$x

budgets <- list(euro = domain_simplex(c(0.2, 1)), other = domain_simplex(0.7, upper = 0.4))
amd(risk, NULL, domain_product(budgets, currency))$x
}
\keyword{optimize}

# An efficient frontier of 30 simulated stocks, with a cap on each and limits on each sector.
library(mirroropt)

set.seed(1)
sector <- gl(3, 10, labels = c("energy", "health", "software"))
stocks <- paste0(sector, 1:10)
exposures <- cbind(runif(30, 0.1, 0.2), 0.12 * model.matrix(~ sector - 1))
covariance <- tcrossprod(exposures) + diag(runif(30, 0.1, 0.3)^2)
dimnames(covariance) <- list(stocks, stocks)
gain <- c(0.04, 0.06, 0.10)[sector] + runif(30, -0.03, 0.03)

# A row for the mean return, and one for each sector. A named limit applies to its row alone.
rows <- rbind(gain, t(sapply(levels(sector), `==`, sector)))
limits <- function(least_gain, software) {
  domain_linear(rows,
    lower = c(gain = least_gain, energy = 0.15), upper = c(software = software),
    within = domain_simplex(upper = 0.15)
  )
}

# Each point starts from the one before.
risk <- objective_quadratic(covariance)
frontier <- function(software) {
  most <- -amd(penalty_linear(-gain), NULL, limits(0, software))$value
  fits <- Reduce(
    function(fit, least_gain) amd(risk, fit, limits(least_gain, software)),
    seq(0.08, most - 1e-4, length.out = 30), NULL,
    accumulate = TRUE
  )
  fits[-1]
}
free <- frontier(1)
limited <- frontier(0.4)

# The multipliers say how fast half the variance would fall if each limit were raised.
print(limited[[25]], top = 5)

curve <- function(fits) t(sapply(fits, function(fit) 100 * c(sqrt(2 * fit$value), gain %*% fit$x)))
plot(curve(free), type = "l", lty = 2, xlab = "volatility (%)", ylab = "mean return (%)")
lines(curve(limited), lwd = 2)
legend("bottomright", c("any share of software", "at most 40%"), lty = 2:1, lwd = 1:2, bty = "n")

# Minimum-variance portfolios of four stock indices: with a cap, and with short sales.
library(mirroropt)

covariance <- 260 * cov(diff(log(EuStockMarkets)))
risk <- objective_quadratic(covariance)

capped <- amd(risk, NULL, domain_simplex(upper = 0.4))
long_short <- amd(risk, NULL, domain_simplex(lower = -0.2, upper = 1))

print(round(cbind(capped = capped$x, long_short = long_short$x), 4))
cat("yearly volatility:", round(sqrt(2 * c(capped$value, long_short$value)), 4), "\n")

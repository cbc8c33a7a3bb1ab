# Portfolios of four stock indices.
library(mirroropt)

returns <- diff(log(EuStockMarkets))
covariance <- 260 * cov(returns)
gain <- 260 * colMeans(returns)
risk <- objective_quadratic(covariance)

# The least variance: with a cap, and with short sales.
capped <- amd(risk, NULL, domain_simplex(upper = 0.4))
long_short <- amd(risk, NULL, domain_simplex(lower = -0.2, upper = 1))

# Each trade has a cost, so some of the holdings stay exactly as they are.
held <- c(DAX = 0.25, SMI = 0.25, CAC = 0.25, FTSE = 0.25)
traded <- amd(risk + penalty_l1(0.001, held), NULL, domain_simplex())

# Risk parity: with a logarithmic barrier, each asset adds the same to the variance.
parity <- proportions(amd(risk + penalty_log(1), NULL, domain_box(0, Inf))$x)

# 130/30: the weights sum to 1, and their magnitudes to at most 1.6.
exposure <- domain_linear(rep(1, 4), 1, 1, within = domain_ball(1, 1.6))
levered <- amd(2 * risk + penalty_linear(-gain), NULL, exposure)

weights <- cbind(
  capped = capped$x, long_short = long_short$x, traded = traded$x, parity, levered = levered$x
)
print(round(rbind(weights, volatility = sqrt(colSums(weights * covariance %*% weights))), 4))

# A nonparametric mixture: the distribution of Old Faithful's mean waiting time, on a grid.
library(mirroropt)

counts <- table(faithful$waiting)
grid <- seq(40, 100, by = 0.5)
likelihood <- outer(as.numeric(names(counts)), grid, dnorm, sd = 5)
colnames(likelihood) <- paste(grid, "min")

fit <- amd(objective_mixture(likelihood, weights = counts), NULL, domain_simplex())
print(fit)

# The posterior mode under a Dirichlet prior, which spreads the weight. The likelihood is a mean
# over the observations, so the prior's logarithm is divided by their number too.
alpha <- 1.2
prior <- penalty_log((alpha - 1) / sum(counts))
smooth <- amd(objective_mixture(likelihood, weights = counts) + prior, NULL, domain_simplex())
print(smooth, top = 5)

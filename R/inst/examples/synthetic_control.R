# Synthetic control with placebo runs. Region 1 is treated after period 30, with an effect of -8.
library(mirroropt)

set.seed(1)
trends <- apply(matrix(rnorm(40 * 3), 40), 2, cumsum)
outcome <- 100 + trends %*% matrix(runif(3 * 20), 3) + rnorm(40 * 20, sd = 0.3)
colnames(outcome) <- paste("region", 1:20)
before <- 1:30
outcome[-before, 1] <- outcome[-before, 1] - 8

# The treated region is never a donor.
synthesize <- function(unit) {
  donors <- outcome[, -c(1, unit)]
  objective <- objective_least_squares(donors[before, ], outcome[before, unit])
  fit <- amd(objective, NULL, domain_simplex())
  list(fit = fit, effect = drop(outcome[, unit] - donors %*% fit$x))
}
runs <- lapply(1:20, synthesize)
print(runs[[1]]$fit)

# How unusual is the treated region's miss after the treatment, relative to that before?
ratio <- sapply(runs, function(run) mean(run$effect[-before]^2) / mean(run$effect[before]^2))
effect <- mean(runs[[1]]$effect[-before])
p_value <- mean(ratio >= ratio[1])
cat(sprintf("effect %.2f, placebo p-value %.2f\n", effect, p_value))

# Synthetic difference in differences (Arkhangelsky and others, 2021) weights the periods as well as
# the regions. Each fit has an intercept, so that trends need only be parallel, and a ridge.
past <- outcome[before, -1]
later <- colMeans(outcome[-before, -1])
noise <- var(c(diff(past)))
units <- amd(
  objective_least_squares(past, outcome[before, 1], intercept = TRUE) +
    penalty_ridge(nrow(past) * sqrt(nrow(outcome) - nrow(past)) * noise),
  NULL, domain_simplex()
)
periods <- amd(
  objective_least_squares(t(past), later, intercept = TRUE) +
    penalty_ridge(ncol(past) * 1e-12 * noise),
  NULL, domain_simplex()
)
difference <- drop(outcome %*% c(1, -units$x))
double_difference <- mean(difference[-before]) - sum(periods$x * difference[before])
cat(sprintf("by synthetic difference in differences %.2f\n", double_difference))

# Stacking: the blend of models whose leave-one-out predictive density is highest.
library(mirroropt)

models <- c(mpg ~ wt, mpg ~ hp, mpg ~ log(disp), mpg ~ wt + qsec, mpg ~ drat)

# A linear model predicts a left-out case by a t distribution, scaled as follows.
log_density <- sapply(models, function(formula) {
  model <- lm(formula, mtcars)
  scale <- influence(model)$sigma / sqrt(1 - hatvalues(model))
  dt(rstudent(model), df.residual(model) - 1, log = TRUE) - log(scale)
})
colnames(log_density) <- sapply(models, deparse)

fit <- amd(objective_mixture(log_density, log = TRUE), NULL, domain_simplex())
print(fit)

# Gibbs weights trade each model's own loss against the entropy of the blend.
loss <- -colSums(log_density)
gibbs <- amd(penalty_linear(loss) + penalty_entropy(2), NULL, domain_simplex())
print(gibbs)

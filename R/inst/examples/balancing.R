# Weights that make the controls of a study of infertility resemble its cases.
library(mirroropt)

covariates <- as.matrix(infert[c("age", "parity", "induced", "spontaneous")])
controls <- covariates[infert$case == 0, ]
targets <- colMeans(covariates[infert$case == 1, ])

# Entropy balancing, or raking: the most even weights that match the means exactly.
matched <- domain_linear(t(controls), targets, targets, domain_simplex())
exact <- amd(penalty_entropy(), NULL, matched)

# The weights of least variance that match each mean to a tenth of a standard deviation.
slack <- 0.1 * apply(covariates, 2, sd)
bands <- domain_linear(t(controls), targets - slack, targets + slack, domain_simplex())
banded <- amd(penalty_ridge(1), NULL, bands)

weights <- cbind(unweighted = 1 / nrow(controls), exact = exact$x, banded = banded$x)
print(round(cbind(cases = targets, crossprod(controls, weights)), 3))
cat("effective sample sizes:", round(1 / colSums(weights^2)), "\n")

# D-optimal design: where on [-1, 1] to measure, and how often, to fit a cubic.
library(mirroropt)

# Theory puts a quarter of the runs at each of -1, -1/sqrt(5), 1/sqrt(5) and 1.
at <- sort(c(seq(-1, 1, by = 0.02), c(-1, 1) / sqrt(5)))
candidates <- outer(at, 0:3, `^`)
rownames(candidates) <- sprintf("%.4f", at)

fit <- amd(objective_design(candidates), NULL, domain_simplex())
print(fit)

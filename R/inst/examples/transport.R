# Optimal transport between the distributions of sepal length in two species of iris.
library(mirroropt)

lengths <- split(round(2 * iris$Sepal.Length) / 2, iris$Species)
from <- proportions(table(lengths$setosa))
to <- proportions(table(lengths$virginica))
cost <- outer(as.numeric(names(from)), as.numeric(names(to)), `-`)^2

# The plan's entries are the coordinates, and its row and column sums are fixed.
sums <- rbind(outer(seq_along(from), c(row(cost)), `==`), outer(seq_along(to), c(col(cost)), `==`))
plans <- domain_linear(sums, unname(c(from, to)), unname(c(from, to)), domain_box(0, Inf))

sharp <- amd(penalty_linear(c(cost)), NULL, plans)
blurred <- amd(penalty_linear(c(cost)) + penalty_entropy(0.2), NULL, plans)

for (fit in list(sharp, blurred)) {
  print(round(matrix(fit$x, nrow(cost), dimnames = list(names(from), names(to))), 3))
  cat("mean squared distance:", sum(cost * fit$x), "\n")
}

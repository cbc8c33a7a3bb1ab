# A path of logistic regressions under the bridge constraint sum(abs(x)^1.5) <= radius^1.5.
library(mirroropt)

features <- scale(mtcars[c("mpg", "disp", "hp", "drat", "wt", "qsec")])
objective <- objective_logistic(features, mtcars$am)
radii <- seq(0.1, 5, length.out = 50)

# Each fit starts from the one before.
fit <- NULL
path <- matrix(0, length(radii), ncol(features), dimnames = list(radii, colnames(features)))
for (k in seq_along(radii)) {
  fit <- amd(objective, fit, domain_ball(1.5, radii[k]))
  path[k, ] <- fit$x
}
print(round(path[c(1, 10, 25, 50), ], 3))

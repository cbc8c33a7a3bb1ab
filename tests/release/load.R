# What the first release saved in R loads, prints and solves: load.R SAVED
library(mirroropt)
invisible(loadNamespace("Matrix"))
options(warn = 2)
saved <- readRDS(commandArgs(TRUE))
pdf(NULL)

prints <- function(object) any(nzchar(capture.output(print(object))))
solves <- function(case, x0) {
  fit <- amd(case$objective, x0, case$domain)
  all(fit$converged) && max(abs(fit$x - case$minimiser)) < 1e-5
}

for (name in names(saved$cases)) {
  cat(name, "\n")
  case <- saved$cases[[name]]
  stopifnot(
    prints(case$objective), prints(case$domain), prints(case$fit), prints(summary(case$fit)),
    identical(coef(case$fit), case$fit$x), solves(case, case$x0), solves(case, case$fit)
  )
}
stopifnot(
  vapply(saved$others, prints, NA),
  identical(names(amd(saved$cases$named$objective, NULL, domain_simplex())$x), c("a", "b", "c"))
)
plot(saved$cases$history$fit)
plot(saved$cases$named$fit)
cat(length(saved$cases), "passed, 0 failed\n")

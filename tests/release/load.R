# What the releases saved in R loads, prints and solves: load.R SAVED...
library(mirroropt)
invisible(loadNamespace("Matrix"))
options(warn = 2)
pdf(NULL)

prints <- function(object) any(nzchar(capture.output(print(object))))
near <- function(a, b) length(a) == length(b) && max(abs(a - b)) < 1e-5
has_known <- function(case, fit) {
  found <- c(fit["intercept"], fit$multipliers)
  all(vapply(names(case$known), function(name) near(found[[name]], case$known[[name]]), NA))
}
solves <- function(case, x0) {
  fit <- amd(case$objective, x0, case$domain)
  stopifnot(
    fit$converged, near(fit$x, case$minimiser), has_known(case, fit),
    names(case$fit) %in% c(names(fit), "history"), identical(names(fit$x), names(case$fit$x)),
    names(case$fit$multipliers) %in% names(fit$multipliers),
    identical(names(fit$multipliers$linear), names(case$fit$multipliers$linear)) ||
      is.null(case$fit$multipliers)
  )
  TRUE
}

passed <- 0
for (file in commandArgs(TRUE)) {
  saved <- readRDS(file)
  stopifnot(length(saved$cases) > 0, vapply(saved$others, prints, NA))
  for (name in names(saved$cases)) {
    cat(basename(dirname(file)), name, "\n")
    case <- saved$cases[[name]]
    stopifnot(
      prints(case$objective), prints(case$domain), prints(case$fit), prints(summary(case$fit)),
      identical(coef(case$fit), case$fit$x) || "intercept" %in% names(case$known),
      has_known(case, case$fit), solves(case, case$x0), solves(case, case$fit)
    )
    if (name == "history" || startsWith(name, "named")) plot(case$fit)
    passed <- passed + 1
  }
}
cat(passed, "passed, 0 failed\n")

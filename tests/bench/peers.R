# Time to an answer beside other solvers: peers.R FOLDER [PROBLEM...], with problems.R in FOLDER.
arguments <- commandArgs(trailingOnly = TRUE)
problems <- source(file.path(arguments[1], "problems.R"))$value
options(matprod = "blas") # spares the peers R's scan for NaN before each product

# The median of up to 201 calls, as many as fit in half a second.
measure <- function(solve, gap) {
  gc()
  seconds <- numeric()
  while (length(seconds) < 201 && sum(seconds) < 0.5) {
    began <- Sys.time()
    x <- solve()
    seconds <- c(seconds, as.numeric(Sys.time()) - as.numeric(began))
  }
  c(median(seconds), gap(x))
}

chosen <- if (length(arguments) > 1) arguments else names(problems)
for (name in intersect(chosen, names(problems))) {
  runs <- lapply(1:3, function(seed) {
    set.seed(seed)
    problem <- problems[[name]]()
    vapply(problem[names(problem) != "gap"], measure, numeric(2), gap = problem$gap)
  })
  if (length(runs[[1]]) == 0) {
    cat(name, "skipped: MIRROROPT_DATA does not name a folder with its data\n")
    next
  }
  medians <- apply(simplify2array(runs), 1:2, median)
  cat(sprintf(
    "%-10s %-16s %10.3f ms  gap %8.1e  %8.1f x ours\n", name, colnames(medians),
    1e3 * medians[1, ], medians[2, ], medians[1, ] / medians[1, 1]
  ), sep = "")
}

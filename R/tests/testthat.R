# Runs the tests on the installed package. An argument is a pattern for the files to run.
# MIRROROPT_GCTORTURE=N collects garbage at every Nth allocation: see testthat/setup-torture.R.
library(testthat)
library(mirroropt)

if (nzchar(Sys.getenv("MIRROROPT_DATA"))) {
  Sys.setenv(MIRROROPT_DATA = normalizePath(Sys.getenv("MIRROROPT_DATA")))
}
filter <- commandArgs(TRUE)

# testthat writes beside the tests, and the source tree may be read-only.
stopifnot(file.copy("testthat", tempdir(), recursive = TRUE, copy.mode = FALSE))
setwd(tempdir())
results <- as.data.frame(
  test_check("mirroropt", filter = if (length(filter) > 0) filter[[1]], stop_on_failure = FALSE)
)

failed <- results$failed > 0 | results$error | results$warning > 0
skipped <- results$skipped & !failed
cat(sprintf(
  "R: %d passed, %d failed, %d skipped\n", sum(!failed & !skipped), sum(failed), sum(skipped)
))
quit(status = as.integer(any(failed)))

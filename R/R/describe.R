print.mirroropt_objective <- function(x, ...) {
  cat(run("describe", list(x)))
  invisible(x)
}

print.mirroropt_domain <- print.mirroropt_objective

# The sparse quadratic programs in MIRROROPT_DATA, against their known optima: programs.R [NAME...]
library(mirroropt)
invisible(loadNamespace("Matrix"))
allowed_seconds <- 10

folder <- file.path(Sys.getenv("MIRROROPT_DATA"), "qp_sparse")
if (!dir.exists(folder)) {
  cat("programs skipped: MIRROROPT_DATA does not name a folder with their data\n")
  quit()
}
chosen <- commandArgs(trailingOnly = TRUE)
if (length(chosen) == 0) chosen <- tools::file_path_sans_ext(list.files(folder, "[.]rds$"))

# What a result claims that the data contradict. Every one of these problems has a minimum.
false_claims <- function(p, fit) {
  x <- fit$x
  image <- as.vector(p$A %*% x)
  room <- 1e-9 * pmax(as.vector(abs(p$A) %*% abs(x)), 1)
  excess <- sum(x * (as.vector(p$Q %*% x) / 2 + p$c)) + p$constant - p$optimum
  accuracy <- 1e-6 * max(1e-3, abs(c(p$optimum, p$constant)))
  holds <- c(
    bounds = all(p$lower <= x & x <= p$upper),
    rows = all(p$row_lower - room <= image & image <= p$row_upper + room),
    value = !fit$converged || abs(excess) <= accuracy,
    gap = fit$certificate != "bound" || excess <= fit$gap + accuracy,
    divergence = fit$status != "diverged"
  )
  names(holds)[!holds %in% TRUE]
}

attempt <- function(p) {
  domain <- domain_linear(p$A, p$row_lower, p$row_upper, domain_box(p$lower, p$upper))
  objective <- objective_quadratic(p$Q, p$c)
  fit <- suppressWarnings(amd(objective, NULL, domain, maxtime = allowed_seconds))
  wrong <- false_claims(p, fit)
  if (length(wrong) > 0) {
    c("wrong", toString(wrong))
  } else {
    c(if (fit$converged) "solved" else fit$status, paste(fit$iterations, "iterations"))
  }
}

refusal <- function(failure) {
  text <- conditionMessage(failure)
  c(if (grepl("domain is empty", text)) "wrong" else "refused", strtrim(text, 60))
}

# A process for each, so that a crash or a run past its limit is counted and the rest go on.
attempt_apart <- function(p) {
  child <- parallel::mcparallel(tryCatch(attempt(p), mirroropt_error = refusal))
  sent <- suppressWarnings(parallel::mccollect(child, FALSE, allowed_seconds + 3))
  if (is.null(sent)) {
    tools::pskill(child$pid, tools::SIGKILL)
    suppressWarnings(parallel::mccollect(child))
    return(c("wrong", "ran past `maxtime`"))
  }
  if (length(sent[[1]]) == 2) sent[[1]] else c("wrong", "crashed")
}

verdicts <- character()
for (name in chosen) {
  p <- readRDS(file.path(folder, paste0(name, ".rds")))
  seconds <- system.time(outcome <- attempt_apart(p), gcFirst = FALSE)[["elapsed"]]
  verdicts[name] <- outcome[1]
  cat(sprintf(
    "%-10s %6d x %-6d %7.2f s  %-8s %s\n", name, nrow(p$A), ncol(p$A), seconds, outcome[1],
    outcome[2]
  ))
}
wrong <- sum(verdicts == "wrong")
solved <- sum(verdicts == "solved")
cat(sprintf("programs: %d of %d solved, %d wrong\n", solved, length(chosen), wrong))
quit(status = wrong > 0)

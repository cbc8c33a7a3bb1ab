# Time to an answer beside other solvers, or beside another build: peers.R [OPTION...] [PROBLEM...]
#   --ours           leave out the peers
#   --seeds=1,2,3    the seeds, over which times are medians
#   --against=BUILD  ours alone, beside the package of another build folder
script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
arguments <- commandArgs(trailingOnly = TRUE)
options(matprod = "blas") # spares the peers R's scan for NaN before each product

option <- function(name, default = NULL) {
  given <- grep(paste0("^--", name, "="), arguments, value = TRUE)
  if (length(given) > 0) sub("^[^=]*=", "", given[1]) else default
}

source(file.path(dirname(script), "common.R"))
topics <- list.files(file.path(dirname(script), "problems"), full.names = TRUE)
problems <- do.call(c, lapply(topics, function(file) source(file, local = new.env())$value))

# The median of up to 201 calls, as many as fit in half a second, and the answer's accuracy. An
# answer's attribute `share` is the part of the call that counts.
measure <- function(solve, judge) {
  gc()
  seconds <- numeric()
  while (length(seconds) < 201 && sum(seconds) < 0.5) {
    began <- Sys.time()
    x <- solve()
    seconds <- c(seconds, as.numeric(Sys.time()) - as.numeric(began))
  }
  c(seconds = median(seconds) * c(attr(x, "share"), 1)[1], judge(x))
}

# Loading a peer takes longer than some solves.
for (peer in c("glmnet", "RcppML", "e1071", "mixsqp", "loo", "nloptr")) {
  if (!"--ours" %in% arguments) requireNamespace(peer, quietly = TRUE)
}

# For each solver, its measurements or the text of its error.
measure_here <- function(name, seed) {
  set.seed(seed)
  problem <- problems[[name]]()
  solvers <- setdiff(names(problem), "judge")
  if ("--ours" %in% arguments) solvers <- grep("^mirroropt", solvers, value = TRUE)
  lapply(problem[solvers], function(solve) {
    tryCatch(measure(solve, problem$judge), error = conditionMessage)
  })
}

# Each build gets a new process, since one process cannot load both.
measure_builds <- function(name, seed) {
  in_child <- function(...) {
    file <- tempfile()
    words <- c(..., "Rscript", script, "--ours", paste0(c("--seeds=", "--save="), c(seed, file)))
    system2(words[1], shQuote(c(words[-1], name)))
    head(readRDS(file), 1)
  }
  other <- in_child(file.path(option("against"), "with-hosts"))
  c(in_child(), "the other build" = unname(other))
}

# Prints a line for each solver, and returns whether all of them ran.
report <- function(name, runs) {
  if (length(runs[[1]]) == 0) {
    cat(name, "skipped: MIRROROPT_DATA does not name a folder with its data\n")
  }
  rows <- lapply(setNames(nm = names(runs[[1]])), function(solver) {
    each <- lapply(runs, `[[`, solver)
    failure <- Find(is.character, each)
    if (is.null(failure)) apply(do.call(rbind, each), 2, median) else failure
  })
  for (solver in names(rows)) {
    row <- rows[[solver]]
    text <- if (is.character(row)) {
      paste("failed:", strtrim(row, 160))
    } else {
      ratio <- if (is.numeric(rows[[1]])) row[1] / rows[[1]][1] else NA
      accuracy <- paste(sprintf("%s %.1e", names(row)[-1], row[-1]), collapse = ", ")
      sprintf("%10.3f ms %9.2f x ours  %s", 1e3 * row[1], ratio, accuracy)
    }
    cat(sprintf("%-14s %-21s %s\n", name, solver, text))
  }
  all(vapply(rows, is.numeric, NA))
}

chosen <- grep("^--", arguments, value = TRUE, invert = TRUE)
if (length(chosen) == 0) chosen <- names(problems)
if (!all(chosen %in% names(problems))) stop("the problems are ", toString(names(problems)))
seeds <- as.integer(strsplit(option("seeds", "1,2,3"), ",")[[1]])
if (is.null(option("save"))) {
  one_run <- if (is.null(option("against"))) measure_here else measure_builds
  ran <- vapply(chosen, function(name) report(name, lapply(seeds, one_run, name = name)), NA)
  quit(status = !all(ran))
}
saveRDS(measure_here(chosen, seeds), option("save"))

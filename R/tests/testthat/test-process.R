# What needs a process of its own: signals, forks, memory and saved objects.

test_that("SIGINT ends a long run, and the next call works", {
  skip_if_not_installed("Matrix")
  child <- start_r(quote({
    A <- matrix(rnorm(1500 * 1500), 1500)
    S <- Matrix::rsparsematrix(5e4, 2e4, nnz = 5e5)
    dense <- objective_least_squares(A, rnorm(1500))
    sparse <- objective_least_squares(S, rnorm(5e4))
    many <- objective_least_squares(A[1:50, 1:20], matrix(rnorm(50 * 100), 50))
    box <- domain_box(-1, 1)
    endless <- list(maxit = 1e12, tol = 0, threads = 2)
    runs <- expression(
      amd(dense, NULL, box, step = 1e-5, control = endless),
      amd(sparse, NULL, box, control = endless),
      amd(many, NULL, box, control = endless),
      repeat amd(dense, NULL, box, polish = TRUE),
      md(function(x) structure(sum(x), gradient = c(1, 1)), c(0, 0), step = 1, control = endless),
      mirror_flow(dense, NULL, box, 1e9, maxit = 1e12)
    )
    for (run in runs) {
      ending <- tryCatch(
        {
          writeLines("started")
          eval(run)
          "finished"
        },
        interrupt = function(condition) "interrupted"
      )
      writeLines(paste(ending, amd(objective_quadratic(diag(2)), NULL, domain_simplex())$x[1]))
    }
  }))
  for (run in 1:6) {
    expect_identical(next_line(child), "started")
    Sys.sleep(0.3)
    child$interrupt()
    expect_identical(next_line(child, 1), "interrupted 0.5", label = paste("run", run))
  }
})

test_that("a long interactive run shows its progress unless told not to", {
  child <- start_r(arguments = "--interactive", quote({
    objective <- objective_quadratic(diag(1:3))
    pause <- function(state) Sys.sleep(0.05)
    printed <- function(...) {
      text <- capture.output(
        fit <- md(objective, 1:3, step = 0.01, maxit = 55, tol = 0, monitor = pause, ...)
      )
      any(grepl("gap", text))
    }
    cat("\nprogress", printed(), printed(verbose = FALSE), "\n")
    quit()
  }))
  repeat {
    line <- next_line(child)
    if (is.na(line) || startsWith(line, "progress")) break
  }
  expect_identical(line, "progress TRUE FALSE ")
})

test_that("10,000 failing calls leave memory flat", {
  skip_if_not(file.exists("/proc/self/status"))
  child <- start_r(quote({
    x0 <- rep(1 / 500, 500)
    simplex <- domain_simplex(upper = rep(1, 500))
    objective <- objective_least_squares(matrix(rnorm(5000), 10), rnorm(10))
    calls <- expression(
      amd(function(x) stop("no"), x0, simplex, history = TRUE),
      amd(function(x) list(value = 1, gradient = 1), x0, simplex),
      amd(objective, x0, simplex, monitor = function(state) stop("no")),
      amd(objective, x0, simplex, xstar = x0, zeta0 = 1:2),
      amd(objective, x0, simplex, maxit = 1, polish = FALSE)
    )
    megabytes_after <- function(count) {
      for (k in seq_len(count / 5)) {
        for (call in calls) stopifnot(tryCatch(is.null(eval(call)), condition = is.list))
      }
      gc()
      as.numeric(gsub("\\D", "", grep("VmRSS", readLines("/proc/self/status"), value = TRUE))) / 1e3
    }
    before <- megabytes_after(5000)
    writeLines(format(megabytes_after(10000) - before))
  }))
  # One lost vector in any of the five calls would be 8 MB.
  expect_lt(as.numeric(next_line(child)), 4)
})

test_that("under a cap on memory the refusal is clear, and the next call works", {
  skip_if_not(file.exists("/proc/self/status") && nzchar(Sys.which("prlimit")))
  child <- start_r(quote({
    small <- function() amd(objective_quadratic(diag(2)), NULL, domain_simplex(), threads = 1)
    invisible(small()) # The BLAS takes its buffer now.
    x0 <- numeric(4e6)
    A <- matrix(runif(4e5), 2000)
    many <- objective_least_squares(A, A[, 1:64] + 0.1)
    invisible(crossprod(A))
    status <- readLines("/proc/self/status")
    used <- as.numeric(gsub("\\D", "", grep("VmSize", status, value = TRUE)))
    system(sprintf("prlimit --pid %d --as=%.0f", Sys.getpid(), 1024 * used + 5e7))
    calls <- expression(
      amd(sum, x0), mirror_flow(sum, x0, times = 1), example_problem("quadratic", d = 1e4),
      amd(sum, 1:1e10)
    )
    kinds <- vapply(calls, function(call) class(tryCatch(eval(call), error = identity))[1], "")
    # There is no room for a second thread's buffer, so one thread must do.
    threaded <- amd(many, NULL, domain_simplex(), threads = 2)
    writeLines(c(sub("mirroropt_", "", kinds), small()$status, unique(threaded$status)))
  }))
  for (expected in c("memory", "memory", "memory", "limit", "converged", "converged")) {
    expect_identical(next_line(child), expected)
  }
})

test_that("forked workers solve after a threaded run", {
  child <- start_r(quote({
    objective <- objective_least_squares(matrix(rnorm(2000), 200), matrix(rnorm(4e5), 200))
    solve <- function(k) amd(objective, NULL, domain_simplex(), threads = 2)$x
    first <- solve()
    writeLines(format(all.equal(parallel::mclapply(1:2, solve, mc.cores = 2), list(first, first))))
  }))
  expect_identical(next_line(child), "TRUE")
})

test_that("forked workers solve a large dense problem after a threaded run", {
  child <- start_r(quote({
    objective <- objective_least_squares(matrix(rnorm(8e5), 2000), rnorm(2000))
    solve <- function(k) amd(objective, NULL, domain_box(0, 1))$x
    first <- solve()
    writeLines(format(all.equal(parallel::mclapply(1:2, solve, mc.cores = 2), list(first, first))))
  }))
  expect_identical(next_line(child), "TRUE")
})

test_that("saved problems and results work in a new process", {
  skip_if_not_installed("Matrix")
  file <- withr::local_tempfile()
  A <- Matrix::sparseMatrix(1:3, 1:3, x = 1, dimnames = list(NULL, c("a", "b", "c")))
  objective <- objective_least_squares(A, target)
  saveRDS(list(objective, amd(objective, NULL, simplex), domain_simplex(upper = 0.4)), file)
  child <- start_r(bquote({
    x <- suppressMessages(do.call(amd, readRDS(.(file))))$x
    writeLines(paste(toString(names(x)), toString(round(x, 6))))
  }))
  expect_identical(next_line(child), "a, b, c 0.25, 0.35, 0.4")
})

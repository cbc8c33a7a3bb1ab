# Quadratic programs of Maros and Meszaros, against their published optima.

read_program <- function(name) {
  skip_if_not_installed("Matrix")
  folder <- file.path(Sys.getenv("MIRROROPT_DATA"), "qp_sparse")
  skip_if_not(dir.exists(folder), "MIRROROPT_DATA names no folder with qp_sparse")
  loadNamespace("Matrix")
  p <- readRDS(file.path(folder, paste0(name, ".rds")))
  p$objective <- objective_quadratic(p$Q, p$c)
  p$domain <- domain_linear(p$A, p$row_lower, p$row_upper, domain_box(p$lower, p$upper))
  p
}

# These problems come in no well-scaled form, so terms below 1 count as 1.
expect_feasible <- function(x, p) {
  image <- as.vector(p$A %*% x)
  terms <- pmax(1, as.vector(abs(p$A) %*% abs(x)))
  expect_true(all(x >= p$lower & x <= p$upper))
  expect_lte(max(pmax(p$row_lower - image, image - p$row_upper) / terms), 1e-9)
}

# The time limit is there only to end a run that has gone astray.
expect_published <- function(p, fit = amd(p$objective, NULL, p$domain, maxtime = 60)) {
  value <- sum(fit$x * as.vector(p$Q %*% fit$x)) / 2 + sum(p$c * fit$x)
  slack <- 1e-6 * max(abs(p$optimum), abs(p$constant), 1e-3)
  expect_identical(fit$status, "converged")
  expect_feasible(fit$x, p)
  expect_lte(max(abs(c(value, fit$value) + p$constant - p$optimum)), slack)
}

small <- c(
  "dpklo1", "dual4", "hs268", "hues-mod", "primal2", "primal4", "primalc2", "primalc8", "qbeaconf",
  "qpcboei2", "qptest", "qsc205", "qshare1b", "qshare2b", "qstair", "tame"
)
larger <- c(
  "aug3dc", "aug3dqp", "cont-050", "cvxqp3_m", "dtoc3", "gouldqp2", "mosarqp1", "mosarqp2",
  "qcapri", "qe226", "qetamacr", "qfffff80", "qgfrdxpn", "qgrow15", "qpcboei1", "qscagr25",
  "qscfxm3", "qscsd6", "qsctap1", "qship08s", "qsierra", "qstandat", "stadat2"
)
for (name in c(small, larger)) {
  test_that(paste(name, "reaches its published optimum"), {
    if (name %in% larger) skip_without_cholmod()
    expect_published(read_program(name))
  })
}

test_that("qpilotno reaches its published optimum", {
  skip_without_cholmod()
  expect_published(read_program("qpilotno"))
})

# No machine finds a first point of it in a millisecond.
test_that("a time limit ends the search for a first point", {
  p <- read_program("qpilotno")
  ending <- tryCatch(
    suppressWarnings(amd(p$objective, NULL, p$domain, maxtime = 1e-3)),
    mirroropt_error = conditionMessage
  )
  if (is.character(ending)) {
    expect_match(ending, "maxtime")
    expect_false(grepl("empty", ending))
  } else {
    expect_identical(ending$status, "maxtime")
    expect_feasible(ending$x, p)
  }
})

# With MIRROROPT_GCTORTURE=N, every call of the compiled code in this process, with its callbacks
# and conversions, collects garbage at each Nth allocation. testthat's own code is spared.
local({
  step <- as.integer(Sys.getenv("MIRROROPT_GCTORTURE", "0"))
  if (step > 0) {
    compiler::enableJIT(0)
    start <- bquote({
      force(arguments)
      outer_step <- gctorture2(.(step))
    })
    package <- asNamespace("mirroropt")
    trace("run", start, exit = quote(gctorture2(outer_step)), where = package, print = FALSE)
  }
})

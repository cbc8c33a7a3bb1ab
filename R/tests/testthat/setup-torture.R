# With MIRROROPT_GCTORTURE=N, every call of the compiled code in this process, with its callbacks
# and conversions, collects garbage at each Nth allocation. testthat's own code is spared.
local({
  step <- as.integer(Sys.getenv("MIRROROPT_GCTORTURE", "0"))
  if (step > 0) {
    compiler::enableJIT(0)
    start <- bquote({
      outer_step <- gctorture2(0)
      force(arguments)
      gctorture2(.(step))
    })
    # On a full stack `start` itself may fail.
    end <- quote(gctorture2(get0("outer_step", inherits = FALSE, ifnotfound = 0)))
    trace("run", start, exit = end, where = asNamespace("mirroropt"), print = FALSE)
  }
})

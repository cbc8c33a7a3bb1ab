# What the compiled code asks of R when it compares names. The rule itself is in the core.

stored_form <- function(names) {
  serialize(names, NULL, xdr = FALSE)
}

# The dates of a ts, zoo or xts as text. The packages of the last two need not be loaded.
date_labels <- function(series) {
  period <- attr(series, "tsp")
  index <- attr(series, "index")
  if (!is.null(period)) {
    frequency <- period[[3L]]
    times <- period[[1L]] + (seq_len(NROW(series)) - 1) / frequency
    if (frequency == 1 || frequency != round(frequency)) {
      return(sprintf("%.10g", times))
    }
    ticks <- round(times * frequency)
    sprintf("%.0f(%.0f)", ticks %/% frequency, ticks %% frequency + 1)
  } else if (inherits(series, "xts")) {
    format(.POSIXct(as.vector(index), attr(index, "tzone")))
  } else {
    as.character(index)
  }
}

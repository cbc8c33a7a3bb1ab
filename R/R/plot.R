plot.mirroropt_result <- function(x, y, ..., which = NULL, labels = NULL,
                                  against = "iteration", optimum = NULL) {
  rest <- c(if (!missing(x)) list(x), if (!missing(y)) list(y), list(...))
  tags <- if (is.null(names(rest))) character(length(rest)) else names(rest)
  is_fit <- vapply(rest, inherits, NA, "mirroropt_result")
  fits <- rest[is_fit]
  style <- rest[!is_fit & nzchar(tags)]
  which <- c(which, unlist(rest[!is_fit & !nzchar(tags)]))
  if (is.null(which)) {
    which <- if (length(fits) == 1L && is.null(fits[[1L]]$history)) "weights" else "convergence"
  }
  call <- sys.call()
  check_choice(which, "which", c("convergence", "weights", "triangle"), call)
  check_choice(against, "against", c("iteration", "time"), call)
  if (is.null(labels)) {
    labels <- ifelse(nzchar(tags[is_fit]), tags[is_fit], vapply(fits, `[[`, "", "method"))
    if (anyDuplicated(labels)) labels <- paste(labels, seq_along(labels))
  } else if (length(labels) != length(fits)) {
    refuse("labels must have one entry for each result")
  }
  names(fits) <- labels
  invisible(switch(which,
    convergence = plot_convergence(histories(fits, call), against, optimum, style, call),
    weights = plot_weights(fits, style, call),
    triangle = plot_triangle(fits, style, call)
  ))
}

check_choice <- function(value, name, choices, call) {
  if (!isTRUE(value %in% choices)) {
    refuse(sprintf("%s must be one of %s", name, toString(dQuote(choices, FALSE))), call)
  }
}

histories <- function(fits, call) {
  tables <- lapply(fits, `[[`, "history")
  if (any(vapply(tables, NROW, 0L) == 0L)) {
    refuse("this plot needs the history of the run: solve again with history = TRUE", call)
  }
  tables
}

# Calls a plotting function with our settings, except those that the user gave.
draw <- function(plotter, settings, style) {
  settings[names(style)] <- style
  do.call(plotter, settings, quote = TRUE)
  settings
}

# Okabe and Ito's colours, which stay apart for colour-blind readers.
series_colours <- function(count) {
  rep_len(unname(grDevices::palette.colors()[c(6L, 7L, 4L, 8L, 2L, 3L, 1L)]), count)
}

# Draws each two-column matrix of `curves` as a line, with a legend when there are several.
draw_curves <- function(curves, settings, style, corner) {
  longest <- seq_len(max(vapply(curves, nrow, 0L)))
  padded <- function(k) do.call(cbind, lapply(curves, function(curve) curve[, k][longest]))
  lines <- list(
    x = padded(1L), y = padded(2L), type = if (length(longest) > 30L) "l" else "o",
    col = series_colours(length(curves)), lty = 1L, lwd = 2, pch = 20L
  )
  used <- draw(graphics::matplot, c(lines, settings), style)
  if (length(curves) > 1L) {
    labels <- if (is.null(names(curves))) seq_along(curves) else names(curves)
    key <- if (identical(used$type, "p")) used["pch"] else used[c("lty", "lwd")]
    do.call(graphics::legend, c(list(corner, legend = labels, col = used$col, bty = "n"), key))
  }
  curves
}

plot_convergence <- function(tables, against, optimum, style, call) {
  measure <- "gap"
  if (!is.null(optimum)) {
    if (!is.numeric(optimum) || length(optimum) != 1L) refuse("optimum must be a number", call)
    measure <- "value - optimum"
  } else if (!all(vapply(tables, function(table) all(is.finite(table$gap)), NA))) {
    # On an unbounded domain the gap is finite only now and then.
    optimum <- min(unlist(lapply(tables, `[[`, "value")), na.rm = TRUE)
    measure <- "value - least value seen"
  }
  curves <- lapply(tables, function(table) {
    error <- if (is.null(optimum)) table$gap else table$value - optimum
    cbind(x = if (against == "time") table$time else table$iteration + 1, y = error)
  })
  # Log axes have no place for 0, so an exact answer is drawn at the rounding level.
  errors <- unlist(lapply(curves, function(curve) curve[, "y"]))
  errors <- errors[is.finite(errors) & errors > 0]
  lowest <- min(errors, .Machine$double.eps * if (length(errors) > 0L) max(errors) else 1)
  curves <- lapply(curves, function(curve) {
    curve[, "y"] <- pmax(curve[, "y"], lowest)
    curve[curve[, "x"] > 0 & is.finite(curve[, "y"]), , drop = FALSE]
  })
  xlab <- if (against == "time") "seconds" else "iteration + 1"
  draw_curves(curves, list(log = "xy", xlab = xlab, ylab = measure), style, "bottomleft")
}

plot_weights <- function(fits, style, call) {
  columns <- lapply(fits, function(fit) {
    if (is.matrix(fit$x) && length(fit$value) == 1L) c(fit$x) else fit$x
  })
  if (length(unique(vapply(columns, NROW, 0L))) > 1L) {
    refuse("the results must have the same dimension", call)
  }
  weights <- do.call(cbind, columns)
  if (is.null(rownames(weights))) rownames(weights) <- seq_len(nrow(weights))
  series <- ncol(weights)
  used <- rowSums(weights != 0) > 0
  if (series > 7L) {
    draw(graphics::boxplot, list(x = t(weights), ylab = "weight", las = 2L), style)
  } else if (sum(used) > 40L || !any(used)) {
    curves <- lapply(asplit(weights, 2L), function(x) cbind(seq_along(x), x))
    settings <- list(xlab = "coordinate", ylab = "weight")
    spikes <- list(type = if (series == 1L) "h" else "p", lwd = 1, pch = seq_len(series))
    draw_curves(curves, settings, c(spikes, style), "topright")
  } else {
    plot_bars(weights[used, , drop = FALSE], nrow(weights), style)
  }
  weights
}

# The nonzero weights by size, with room for their names.
plot_bars <- function(weights, dimension, style) {
  weights <- weights[order(rowSums(abs(weights))), , drop = FALSE]
  margins <- graphics::par("mai")
  needed <- max(graphics::strwidth(rownames(weights), "inches")) + 0.4
  margins[[2L]] <- min(max(margins[[2L]], needed), graphics::par("fin")[[1L]] / 2)
  old <- graphics::par(mai = margins)
  on.exit(graphics::par(old))
  draw(graphics::barplot, list(
    height = t(weights), beside = TRUE, horiz = TRUE, las = 1L, border = NA,
    col = series_colours(ncol(weights)), xlim = range(pretty(c(0, weights))),
    xlab = sprintf("weight (%d of %d are not zero)", nrow(weights), dimension),
    legend.text = if (ncol(weights) > 1L) colnames(weights),
    args.legend = list(x = "bottomright", bty = "n", border = NA)
  ), style)
}

plot_triangle <- function(fits, style, call) {
  if (any(vapply(fits, function(fit) length(fit$x), 0L) != 3L)) {
    refuse("the triangle shows problems with three coordinates", call)
  }
  corners <- rbind(c(0, 0), c(1, 0), c(0.5, sqrt(0.75)))
  paths <- lapply(histories(fits, call), function(table) {
    points <- as.matrix(table[c("x1", "x2", "x3")])
    totals <- rowSums(points)
    if (!isTRUE(all(abs(totals / totals[[1L]] - 1) < 1e-6))) {
      refuse("the triangle shows runs on a simplex", call)
    }
    (points / totals) %*% corners
  })
  extent <- do.call(rbind, c(paths, list(corners)))
  draw_curves(paths, list(
    xlim = range(extent[, 1L]), ylim = range(extent[, 2L]), asp = 1, axes = FALSE,
    xlab = "", ylab = ""
  ), style, "topright")
  graphics::polygon(corners)
  labels <- names(fits[[1L]]$x)
  if (is.null(labels)) labels <- c("x1", "x2", "x3")
  graphics::text(corners, labels = labels, pos = c(1L, 1L, 3L), xpd = NA)
  for (path in paths) graphics::points(path[c(1L, nrow(path)), ], pch = c(1L, 19L), cex = 1.4)
  paths
}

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
    repeated <- labels %in% labels[duplicated(labels)]
    labels[repeated] <- paste(labels, occurrence(labels))[repeated]
  } else if (length(labels) != length(fits)) {
    refuse("labels must have one entry for each result")
  }
  names(fits) <- labels
  invisible(switch(which,
    convergence = plot_convergence(fits, against, optimum, style, call),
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

# For each entry, which of its equals it is: 1 for the first.
occurrence <- function(x) {
  vapply(seq_along(x), function(k) sum(x[seq_len(k)] == x[[k]]), 0L)
}

# Colour tells the methods apart, and the type of line the runs of one method, while types last.
method_looks <- function(fits) {
  method <- match(vapply(fits, `[[`, "", "method"), c("amd", "md", "amdr"))
  run <- occurrence(method)
  if (!isTRUE(max(run) <= 4L) || (length(fits) > 1L && all(method == method[[1L]]))) {
    return(list())
  }
  list(col = series_colours(3L)[method], lty = c(1L, 2L, 4L, 3L)[run])
}

plot_convergence <- function(fits, against, optimum, style, call) {
  tables <- histories(fits, call)
  certificates <- unlist(lapply(fits, `[[`, "certificate"))
  measure <- if ("estimate" %in% certificates) "estimated gap" else "gap"
  if (!is.null(optimum)) {
    if (!is.numeric(optimum) || length(optimum) != 1L) refuse("optimum must be a number", call)
    measure <- "value - optimum"
  } else if ("none" %in% certificates || !all(is.finite(unlist(lapply(tables, `[[`, "gap"))))) {
    # On an unbounded domain the gap is finite only now and then.
    optimum <- min(unlist(lapply(tables, `[[`, "value")), na.rm = TRUE)
    measure <- "value - least value seen"
  }
  curves <- lapply(tables, function(table) {
    error <- if (is.null(optimum)) table$gap else table$value - optimum
    x <- if (against == "time") table$time else table$iteration + 1
    cbind(x = x, y = error, phase = table$phase)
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
  settings <- c(list(log = "xy", xlab = xlab, ylab = measure), method_looks(fits))
  draw_curves(curves, settings, style, counted = against != "time")
}

plot_weights <- function(fits, style, call) {
  columns <- lapply(fits, function(fit) {
    if (is.matrix(fit$x) && length(fit$value) == 1L) c(fit$x) else fit$x
  })
  if (length(unique(vapply(columns, NROW, 0L))) > 1L) {
    refuse("the results must have the same dimension", call)
  }
  weights <- do.call(cbind, columns)
  labels <- if (is.null(rownames(weights))) character(nrow(weights)) else rownames(weights)
  rownames(weights) <- ifelse(is.na(labels) | !nzchar(labels), seq_along(labels), labels)
  noun <- if (is.null(fits[[1L]]$multipliers$total)) "x" else "weight"
  series <- ncol(weights)
  used <- rowSums(weights != 0) > 0
  if (series > 7L) {
    plot_boxes(weights, noun, style)
  } else if (sum(used) > most_names || !any(used)) {
    curves <- lapply(asplit(weights, 2L), function(x) cbind(seq_along(x), x))
    draw_curves(curves, list(
      xlab = "coordinate", ylab = noun, type = if (series == 1L && any(used)) "h" else "p",
      lwd = 1, pch = seq_len(series)
    ), style, counted = TRUE)
  } else {
    label <- sprintf("%s (%d of %d are not zero)", noun, sum(used), nrow(weights))
    plot_bars(weights[used, , drop = FALSE], label, style)
  }
  weights
}

# With more coordinates than this, their names would be too small to read.
most_names <- 40L

plot_bars <- function(weights, label, style) {
  weights <- weights[order(rowSums(abs(weights))), , drop = FALSE]
  beside_names(rownames(weights), function(labels, size) {
    key <- if (ncol(weights) > 1L) colnames(weights)
    if (is.null(key) && ncol(weights) > 1L) key <- paste("problem", seq_len(ncol(weights)))
    xlim <- range(pretty(c(0, weights)))
    if (!is.null(key)) xlim <- leave_room(xlim, legend_size(key)[[1L]])
    draw(graphics::barplot, list(
      height = t(weights), names.arg = labels, cex.names = size, beside = TRUE, horiz = TRUE,
      las = 1L, border = NA, col = series_colours(ncol(weights)), xlim = xlim, xlab = label,
      legend.text = key, args.legend = list(x = "bottomright", bty = "n", border = NA)
    ), style)
  })
}

# Each coordinate's spread over many problems.
plot_boxes <- function(weights, noun, style) {
  label <- sprintf("%s, over %d problems", noun, ncol(weights))
  if (nrow(weights) > most_names) {
    settings <- list(x = t(weights), xlab = "coordinate", ylab = label, xaxt = "n")
    draw(graphics::boxplot, settings, style)
    return(if (is.null(style$xaxt)) draw_axis(1L, counted = TRUE))
  }
  beside_names(rownames(weights), function(labels, size) {
    rows <- rev(seq_along(labels))
    settings <- list(x = t(weights), at = rows, horizontal = TRUE, xlab = label, yaxt = "n")
    draw(graphics::boxplot, settings, style)
    if (is.null(style$yaxt)) graphics::axis(2L, rows, labels, las = 1L, cex.axis = size)
  })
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
  draw_curves(paths, c(method_looks(fits), list(
    xlim = range(extent[, 1L]), ylim = range(extent[, 2L]), asp = 1, axes = FALSE,
    xlab = "", ylab = ""
  )), style)
  graphics::polygon(corners)
  labels <- names(fits[[1L]]$x)
  if (is.null(labels)) labels <- c("x1", "x2", "x3")
  graphics::text(corners, labels = labels, pos = c(1L, 1L, 3L), xpd = NA)
  for (path in paths) graphics::points(path[c(1L, nrow(path)), ], pch = c(1L, 19L), cex = 1.4)
  paths
}

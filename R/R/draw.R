# Drawing: axes, legends and names that fit the device at hand.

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

# The symbols of a history's phases 1 and 2.
phase_marks <- c(restart = 17L, "polish step" = 0L)

# Draws each matrix of `curves` as a line through its first two columns, and marks the phases in a
# third. `counted` says that the horizontal axis has whole numbers only.
draw_curves <- function(curves, settings, style, counted = FALSE) {
  longest <- seq_len(max(vapply(curves, nrow, 0L)))
  padded <- function(k) do.call(cbind, lapply(curves, function(curve) curve[, k][longest]))
  used <- list(
    x = padded(1L), y = padded(2L), type = if (length(longest) > 30L) "l" else "o",
    col = series_colours(length(curves)), lty = 1L, lwd = 2, pch = 20L, log = ""
  )
  used[names(settings)] <- settings
  used[names(style)] <- style
  phases <- lapply(curves, function(curve) if (ncol(curve) > 2L) curve[, 3L])
  key <- legend_entries(curves, used, phase_marks[seq_along(phase_marks) %in% unlist(phases)])
  if (length(key$legend) > 0L) {
    place <- place_legend(used, legend_size(key$legend))
    used$ylim <- place$ylim
  }
  own_axes <- !any(c("axes", "xaxt", "yaxt", "las") %in% names(used))
  draw(graphics::matplot, used, if (own_axes) list(xaxt = "n", yaxt = "n"))
  if (own_axes) {
    draw_axis(1L, counted)
    draw_axis(2L)
  }
  for (k in seq_along(curves)) {
    marked <- curves[[k]][phases[[k]] > 0, , drop = FALSE]
    if (nrow(marked) == 0L) next
    colour <- rep_len(used$col, k)[[k]]
    graphics::points(marked, pch = phase_marks[marked[, 3L]], col = colour, cex = 1.3)
  }
  if (length(key$legend) > 0L) do.call(graphics::legend, c(list(place$corner, bty = "n"), key))
  lapply(curves, function(curve) curve[, 1:2, drop = FALSE])
}

# Arguments for legend(): the curves if there are several, and then the marks.
legend_entries <- function(curves, used, marks) {
  count <- if (length(curves) > 1L) length(curves) else 0L
  labels <- if (is.null(names(curves))) paste("problem", seq_along(curves)) else names(curves)
  entries <- function(of_curves, of_marks) {
    c(rep_len(of_curves, count), rep_len(of_marks, length(marks)))
  }
  dots <- identical(used$type, "p")
  key <- list(
    legend = entries(labels, names(marks)), col = entries(used$col, 1L),
    pch = entries(if (dots) used$pch else NA, marks)
  )
  lines <- list(lty = entries(used$lty, NA), lwd = entries(used$lwd, 1))
  c(key, if (!dots && count > 0L) lines)
}

# The width and height of a legend, as shares of the plot's.
legend_size <- function(labels) {
  letter <- graphics::par("cin") * graphics::par("cex")
  width <- max(graphics::strwidth(labels, "inches")) + 5 * letter[[1L]]
  c(width, (length(labels) + 1) * letter[[2L]]) / graphics::par("pin")
}

# Raises the upper limit until a share of the axis is empty, but keeps a third for the data.
leave_room <- function(limits, share) {
  limits[[1L]] + c(0, diff(limits) / max(1 - share, 1 / 3))
}

# The corner in which a legend hides least. If it hides something in each, and the limits are ours
# to choose, it gets room above the curves.
place_legend <- function(used, size) {
  axes <- lapply(c(x = "x", y = "y"), function(axis) {
    scale <- if (grepl(axis, used$log)) log10 else identity
    given <- used[[paste0(axis, "lim")]]
    limits <- range(scale(if (is.null(given)) used[[axis]] else given), finite = TRUE)
    at <- (scale(used[[axis]]) - limits[[1L]]) / max(diff(limits), .Machine$double.xmin)
    if (used$type != "p") { # points along each segment too
      from <- c(at[-nrow(at), ])
      at <- c(at, from + outer(c(at[-1L, ]) - from, seq(0, 1, length.out = 2 + 2000 %/% nrow(at))))
    }
    list(limits = limits, at = c(at))
  })
  across <- cbind(right = axes$x$at > 1 - size[[1L]], left = axes$x$at < size[[1L]])
  up <- cbind(top = axes$y$at > 1 - size[[2L]], bottom = axes$y$at < size[[2L]])
  hidden <- c(
    topright = sum(up[, "top"] & across[, "right"], na.rm = TRUE),
    bottomleft = sum(up[, "bottom"] & across[, "left"], na.rm = TRUE),
    topleft = sum(up[, "top"] & across[, "left"], na.rm = TRUE),
    bottomright = sum(up[, "bottom"] & across[, "right"], na.rm = TRUE)
  )
  if (min(hidden) == 0L || !is.null(used$ylim)) {
    return(list(corner = names(which.min(hidden)), ylim = used$ylim))
  }
  highest <- max(axes$y$at[across[, "right"]], na.rm = TRUE)
  ylim <- leave_room(axes$y$limits, 1 - (1 - size[[2L]]) / highest)
  list(corner = "topright", ylim = if (grepl("y", used$log)) 10^ylim else ylim)
}

# A wide logarithmic axis is labelled with powers of ten.
draw_axis <- function(side, counted = FALSE) {
  ticks <- graphics::axTicks(side)
  limits <- graphics::par("usr")[2L * side - 1:0]
  if (graphics::par(c("xlog", "ylog")[[side]]) && abs(diff(limits)) > 3) {
    powers <- pretty(limits)
    powers <- powers[powers == round(powers)]
    graphics::axis(side, 10^powers, parse(text = paste0("10^", powers)), las = 1L)
  } else {
    graphics::axis(side, if (counted) unique(round(ticks)) else ticks)
  }
}

# Calls `plotter(labels, size)` with a left margin that holds a line for each label. The labels
# shrink to fit the height, and are cut short at half of the width.
beside_names <- function(labels, plotter) {
  line <- graphics::par("cin")[[2L]] * graphics::par("cex")
  size <- min(1, graphics::par("pin")[[2L]] / (length(labels) * line))
  room <- graphics::par("fin")[[1L]] / 2 - 2 * line
  widths <- graphics::strwidth(labels, "inches", cex = size)
  long <- widths > room
  kept <- pmax(1, floor(nchar(labels) * room / widths) - 3)
  labels[long] <- paste0(substr(labels[long], 1L, kept[long]), "...")
  margins <- graphics::par("mai")
  margins[[2L]] <- max(margins[[2L]], min(max(widths), room) + 2 * line)
  old <- graphics::par(mai = margins)
  on.exit(graphics::par(old))
  plotter(labels, size)
}

# Draws one panel of a description: its frame, axes, title and legend. Lengths are in inches.

KEY <- 0.3

given_or <- function(given, name, otherwise) if (name %in% names(given)) given[[name]] else otherwise

line_height <- function() graphics::par("cin")[[2]] * graphics::par("cex") * graphics::par("mex")

inches <- function(text, cex = 1, font = 1) graphics::strwidth(text, "inches", cex = cex, font = font)

# The lines of a label that fit a width. A caller's expression stays whole.
wrap <- function(text, room, cex = 1, font = 1) {
  if (!is.character(text)) return(as.list(as.expression(text)))
  lines <- list()
  for (paragraph in strsplit(paste(text[!is.na(text)], collapse = "\n"), "\n")[[1]]) {
    line <- NULL
    for (word in strsplit(paragraph, " ")[[1]]) {
      if (length(line) && inches(paste(line, word), cex, font) > room) {
        lines <- c(lines, line)
        line <- NULL
      }
      line <- paste(c(line, word), collapse = " ")
    }
    lines <- c(lines, line)
  }
  lines
}

# A name that is too wide loses its middle, since names often differ only at their ends.
shorten <- function(texts, room, cex = 1) {
  half <- pmax(1, floor(nchar(texts) * room / inches(texts, cex) / 2) - 1)
  ifelse(inches(texts, cex) > room, paste0(substr(texts, 1, half), "..", substring(texts, nchar(texts) - half + 1)), texts)
}

# The engine's axis, unless the caller's label, limits or log scale need other ticks.
axis_of <- function(panel, side, given) {
  axis <- panel[[side]]
  axis$texts <- as.character(axis$texts)
  is_log <- grepl(side, given_or(given, "log", ""))
  ends <- given[[paste0(side, "lim")]]
  relabelled <- !is.null(given[[paste0(side, "lab")]])
  if (is_log && is.null(ends) && axis$from <= 0) {
    places <- unlist(lapply(panel$layers, `[[`, side))
    ends <- c(min(places[places > 0], axis$to / 10), axis$to)
  }
  if (length(ends)) axis[c("from", "to")] <- as.list(ends)
  if (length(axis$ticks) && !is.null(axis$unit) && (length(ends) || is_log || (relabelled && axis$unit != 1))) {
    span <- c(axis$from, axis$to)
    axis$ticks <- if (is_log) grDevices::axisTicks(log10(span), TRUE) else pretty(span)
    axis$texts <- format(axis$ticks / if (relabelled) 1 else axis$unit, big.mark = if (startsWith(axis$label, "Year")) "" else ",",
                         scientific = FALSE, trim = TRUE, drop0trailing = is_log)
  }
  if (relabelled) axis$label <- given[[paste0(side, "lab")]]
  axis
}

# The entries of a legend, each with its row and its distance from the left.
place_legend <- function(layers, room) {
  entries <- Filter(function(layer) nzchar(layer$name), layers)
  key <- KEY * graphics::par("cex")
  at <- 0
  row <- 1
  for (i in seq_along(entries)) {
    entries[[i]]$name <- shorten(entries[[i]]$name, room - 1.5 * key, 0.9)
    wide <- 1.2 * key + inches(entries[[i]]$name, 0.9)
    if (at > 0 && at + wide > room) {
      at <- 0
      row <- row + 1
    }
    entries[[i]][c("at", "row")] <- list(at, row)
    at <- at + wide + key / 2
  }
  entries
}

# A panel's texts, and the margins that hold them.
lay_out <- function(panel, given) {
  size <- graphics::par("fin")
  line <- line_height()
  cex <- vapply(c(axis = "cex.axis", lab = "cex.lab", main = "cex.main"), function(name) given_or(given, name, graphics::par(name)), 0)
  x <- axis_of(panel, "x", given)
  y <- axis_of(panel, "y", given)
  if (is.null(y$unit)) y$texts <- shorten(y$texts, 0.4 * size[[1]], cex[["axis"]])
  y$depth <- max(0, inches(y$texts, cex[["axis"]])) + 0.8 * line
  y$lines <- wrap(y$label, size[[2]] - 4 * line, cex[["lab"]])
  left <- y$depth + (length(y$lines) * cex[["lab"]] + 0.3) * line
  right <- max(0.6 * line, if (!is.null(x$unit)) 0.6 * inches(x$texts, cex[["axis"]]))
  across <- size[[1]] - left - right
  x$on_end <- is.null(x$unit) && max(0, inches(paste0(x$texts, "m"), cex[["axis"]])) > across / max(1, length(x$texts)) &&
    !all(grepl("^[-0-9,.]+$", x$texts))
  if (x$on_end) x$texts <- shorten(x$texts, 0.35 * size[[2]], cex[["axis"]])
  x$depth <- 0.7 * line + if (x$on_end) max(inches(x$texts, cex[["axis"]])) else cex[["axis"]] * line
  x$lines <- c(wrap(x$label, across, cex[["lab"]]), wrap(given_or(given, "sub", ""), across, cex[["lab"]]))
  title <- wrap(given_or(given, "main", panel$title), across, cex[["main"]], 2)
  legend <- place_legend(panel$layers, across + right)
  rows <- if (length(legend)) legend[[length(legend)]]$row else 0
  list(x = x, y = y, title = title, legend = legend, rows = rows, layers = panel$layers, cex = cex,
       margins = c(x$depth + (length(x$lines) * cex[["lab"]] + 0.4) * line, left, (rows + length(title) * cex[["main"]] + 0.8) * line, right))
}

draw_legend <- function(frame, zoom) {
  key <- KEY * graphics::par("cex")
  across <- function(at) graphics::grconvertX(graphics::grconvertX(0, "npc", "inches") + at, "inches")
  for (entry in frame$legend) {
    up <- function(by) {
      graphics::grconvertY(graphics::grconvertY(1, "npc", "inches") + (frame$rows - entry$row + 0.7 + by) * line_height(), "inches")
    }
    shape <- switch(entry$kind, line = , segments = list(c(0, 1), c(0, 0)), boxes = list(c(0.4, 1), c(-0.3, 0.3)), list(0.7, 0))
    entry[c("x", "y", "sizes")] <- list(across(entry$at + key * shape[[1]]), up(shape[[2]]), entry$sizes[[1]])
    draw_marks(entry, zoom, xpd = NA)
    graphics::text(across(entry$at + 1.2 * key), up(0), entry$name, adj = c(0, 0.5), cex = 0.9, xpd = NA)
  }
}

draw_texts <- function(frame, given) {
  write <- function(lines, side, from, kind) {
    setting <- function(name) given_or(given, paste0(name, ".", kind), graphics::par(paste0(name, ".", kind)))
    for (i in seq_along(lines)) {
      graphics::mtext(lines[[i]], side, from + (i - 1) * frame$cex[[kind]], cex = frame$cex[[kind]] * graphics::par("cex"), las = 0,
                      font = setting("font"), col = setting("col"), family = given_or(given, "family", graphics::par("family")))
    }
  }
  write(frame$x$lines, 1, frame$x$depth / line_height() + frame$cex[["lab"]] - 1, "lab")
  write(rev(frame$y$lines), 2, frame$y$depth / line_height(), "lab")
  write(rev(frame$title), 3, frame$rows + 0.3, "main")
}

draw_axis <- function(side, axis, las, given) {
  ours <- list(side = side, at = axis$ticks, labels = axis$texts, las = las, mgp = c(0, 0.5, 0), tcl = -0.3)
  theirs <- given[grepl("[.]axis$|^(.axt|las|tc[kl]|family)$", names(given))]
  if (length(axis$ticks)) do.call(graphics::axis, c(theirs, ours[setdiff(names(ours), names(theirs))]))
}

# Takes the caller's arguments for plot(), and by how much to shrink the marks.
draw_panel <- function(frame, given, zoom) {
  ours <- list(x = c(frame$x$from, frame$x$to), y = c(frame$y$from, frame$y$to), type = "n", axes = FALSE, ann = FALSE, xlab = "", ylab = "")
  defaults <- list(xaxs = "i", yaxs = "i", frame.plot = given_or(given, "axes", TRUE))
  do.call(graphics::plot, c(ours, given[!names(given) %in% c(names(ours), "main", "sub")], defaults[setdiff(names(defaults), names(given))]))
  for (layer in frame$layers) {
    if (length(layer$x) && (layer$kind != "values" || values_fit(frame$layers))) draw_marks(layer, zoom)
  }
  if (given_or(given, "axes", TRUE)) {
    draw_axis(1, frame$x, if (frame$x$on_end) 2 else 0, given)
    draw_axis(2, frame$y, 1, given)
  }
  if (given_or(given, "ann", TRUE)) draw_texts(frame, given)
  draw_legend(frame, zoom)
}

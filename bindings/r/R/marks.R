# Draws one layer of a description. Its sizes are in pixels of 1/96 inch, which is also R's unit of line width.

# The radius of R's circle at cex = 1.
POINT_RADIUS <- 3.6

MARKERS <- c(circles = 16, triangles = 17, squares = 15, diamonds = 18, rings = 1)

# A device without transparency gets the colour that would show on white.
ink <- function(layer) {
  if (layer$opacity == 1 || !isFALSE(grDevices::dev.capabilities("semiTransparency")[[1]])) return(grDevices::adjustcolor(layer$colour, layer$opacity))
  grDevices::rgb(t(255 - layer$opacity * (255 - grDevices::col2rgb(layer$colour))), maxColorValue = 255)
}

values_fit <- function(layers) {
  texts <- unlist(lapply(layers, function(layer) if (layer$kind == "values") layer$texts))
  max(graphics::strwidth(texts, cex = 0.9)) < 0.95 && graphics::strheight("0", cex = 0.9) < 0.8
}

# Each goes just above its place, unless it would cover an earlier one.
draw_labels <- function(layer) {
  wide <- max(inches(layer$texts, 0.7))
  high <- 0.7 * line_height()
  x <- graphics::grconvertX(layer$x, "user", "inches")
  x <- pmin(pmax(x, graphics::grconvertX(0, "npc", "inches") + wide / 2), graphics::grconvertX(1, "npc", "inches") - wide / 2)
  y <- graphics::grconvertY(layer$y, "user", "inches")
  y <- y + ifelse(y + 1.3 * high > graphics::grconvertY(1, "npc", "inches"), -0.8, 0.8) * high
  kept <- integer()
  for (i in which(is.finite(x + y))) if (all(abs(x[kept] - x[[i]]) > 1.1 * wide | abs(y[kept] - y[[i]]) > high)) kept <- c(kept, i)
  if (length(kept)) {
    graphics::text(graphics::grconvertX(x[kept], "inches"), graphics::grconvertY(y[kept], "inches"), layer$texts[kept], col = layer$colour, cex = 0.7)
  }
}

draw_marks <- function(layer, zoom, ...) {
  # On a log scale, a bar or band that stands on 0 reaches down to the frame.
  floored <- graphics::par("ylog") && layer$kind %in% c("area", "boxes", "segments")
  x <- layer$x
  y <- if (floored) pmax(layer$y, 10^min(graphics::par("usr")[3:4])) else layer$y
  col <- ink(layer)
  first <- c(TRUE, FALSE)
  lty <- if (length(layer$dashes)) paste(as.hexmode(pmin(15, pmax(1, round(layer$dashes / layer$sizes)))), collapse = "") else "solid"
  switch(layer$kind,
    line = graphics::lines(x, y, col = col, lwd = layer$sizes * sqrt(zoom), lty = lty, lend = "butt", ...),
    segments = graphics::segments(x[first], y[first], x[!first], y[!first], col = col, lwd = layer$sizes, ...),
    area = graphics::polygon(x, y, col = col, border = NA, ...),
    boxes = graphics::rect(x[first], y[first], x[!first], y[!first], col = col, border = NA, ...),
    labels = draw_labels(layer),
    values = graphics::text(x, y, layer$texts, col = col, cex = 0.9),
    graphics::points(x, y, pch = MARKERS[[layer$kind]], col = col, ...,
                     cex = zoom * layer$sizes * (if (layer$kind == "diamonds") 1.35 else 1) / POINT_RADIUS / graphics::par("cex"))
  )
}

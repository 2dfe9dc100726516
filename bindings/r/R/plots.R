# Draws a panel for each name, and leaves the layout as it was.
panels <- function(names, draw) {
  if (length(names) > 1) {
    old <- graphics::par(mfrow = grDevices::n2mfrow(length(names)), mar = c(4, 4, 1, 1))
    on.exit(graphics::par(old))
  }
  for (name in names) draw(name)
}

# An empty plot, in which the caller's arguments override ours.
frame <- function(x, y, xlab, ylab, given) {
  ours <- list(x = range(x, finite = TRUE), y = range(y, finite = TRUE), type = "n", xlab = xlab, ylab = ylab)
  do.call(graphics::plot, c(given, ours[setdiff(names(ours), names(given))]))
}

# The rows of one series, without the totals that lack the older cohorts.
series_rows <- function(table, name, json) {
  from <- if (grepl("^total($|[.])", name) && !is.null(json$totals_from)) json$totals_from else -Inf
  table[table$quantity == name & table$at >= from, ]
}

chosen_series <- function(table, series) {
  known <- unique(table$quantity)
  if (is.null(series)) known[seq_len(min(4, length(known)))] else match.arg(series, known, several.ok = TRUE)
}

plot_bands <- function(x, table, centre, series, ...) {
  panels(chosen_series(table, series), function(name) {
    rows <- series_rows(table, name, x$json)
    axes <- x$json$text$axes[[name]]
    frame(rows$at, c(0, rows[[centre]], rows$upper), axes[[1]], axes[[2]], list(...))
    graphics::polygon(c(rows$at, rev(rows$at)), c(rows$lower, rev(rows$upper)), col = "grey85", border = NA)
    graphics::lines(rows$at, rows[[centre]], lwd = 2)
  })
  invisible(x)
}

plot.rorqual_fit <- function(x, series = NULL, ...) plot_bands(x, x$trajectories, "value", series, ...)

plot.rorqual_bootstrap <- function(x, series = NULL, ...) plot_bands(x, x$bands, "estimate", series, ...)

plot.rorqual_sample <- function(x, series = NULL, ...) plot_bands(x, x$bands, "median", series, ...)

# Takes the JSON object of each fit that has a trajectory.
plot_overlay <- function(x, label, fits, series, ...) {
  table <- x$trajectories
  each <- split(table, factor(table[[label]], unique(table[[label]])))
  colours <- c("black", grDevices::hcl.colors(length(each), "Dark 3"))
  panels(if (is.null(series)) table$quantity[[1]] else chosen_series(table, series), function(name) {
    lines <- Map(series_rows, each, name, fits)
    alike <- name != "recruits" | vapply(fits, function(fit) identical(fit$step, fits[[1]]$step), TRUE)
    all <- do.call(rbind, lines[alike])
    frame(all$at, c(0, all$value), "Year", x$json$text$axes[[name]][[2]], list(...))
    drawn <- which(rep_len(alike, length(lines)))
    for (i in drawn) graphics::lines(lines[[i]]$at, lines[[i]]$value, col = colours[[i]], lty = i, lwd = 2)
    graphics::legend("topright", names(each)[drawn], col = colours[drawn], lty = drawn, lwd = 2, bty = "n", cex = 0.8)
  })
  invisible(x)
}

plot.rorqual_retro <- function(x, series = NULL, ...) plot_overlay(x, "peel", list(x$json), series, ...)

# Lines along the last key of a grid, one for each setting of all else. Values that are not numbers are spaced evenly.
plot_grid <- function(x, of, ...) {
  table <- x$comparison
  keys <- grep("^(vary[.]|file$|left_out$)", names(table), value = TRUE)
  key <- keys[[length(keys)]]
  at <- if (is.numeric(table[[key]])) table[[key]] else match(table[[key]], unique(table[[key]]))
  others <- setdiff(keys, key)
  sets <- do.call(paste, c(list(character(nrow(table))), lapply(others, function(one) paste(sub("^vary[.]", "", one), table[[one]]))))
  rows <- split(seq_along(at), factor(sets, unique(sets)))
  colours <- grDevices::hcl.colors(length(rows), "Dark 3")
  panels(of, function(name) {
    if (!is.numeric(table[[name]])) stop("this comparison has no estimate of ", name, call. = FALSE)
    frame(at, table[[name]], sub("^vary[.]", "", key), name, c(list(...), if (!is.numeric(table[[key]])) list(xaxt = "n")))
    if (!is.numeric(table[[key]])) graphics::axis(1, unique(at), unique(table[[key]]))
    for (i in seq_along(rows)) graphics::lines(at[rows[[i]]], table[[name]][rows[[i]]], type = "o", col = colours[[i]], lty = i, pch = 16)
    if (length(others) && length(rows) <= 12) graphics::legend("topright", names(rows), col = colours, lty = seq_along(rows), bty = "n", cex = 0.8)
  })
  invisible(x)
}

plot.rorqual_compare <- function(x, series = NULL, ..., of = NULL) {
  varied <- sub("^fix[.]", "", names(x$json$scenarios[[1]]$values))
  main <- setdiff(unlist(x$json$headline), varied)
  if (length(varied) && is.null(series)) return(plot_grid(x, if (is.null(of)) main[seq_len(min(4, length(main)))] else of, ...))
  if (!NROW(x$trajectories)) stop("a grid of this size keeps no trajectories", call. = FALSE)
  plot_overlay(x, "scenario", Filter(function(fit) fit$converged, x$json$scenarios), series, ...)
}

plot.rorqual_profile <- function(x, ...) {
  of <- x$json$of
  points <- x$profile
  if (length(of) == 1) {
    frame(points[[of]], c(0, x$json$rise, points$rise), of, "Rise in negative log likelihood", list(...))
    graphics::lines(points[[of]], points$rise, type = "o", pch = 16)
    graphics::abline(h = x$json$rise, v = confint(x), lty = 2)
  } else {
    frame(points[[of[[1]]]], points[[of[[2]]]], of[[1]], of[[2]], list(...))
    levels <- unique(x$contours$level)
    for (line in split(x$contours, paste(x$contours$level, x$contours$line))) {
      graphics::lines(line$x, line$y, lty = match(line$level[[1]], levels))
    }
    if (length(levels)) graphics::legend("topright", paste0(100 * levels, "%"), lty = seq_along(levels), bty = "n")
  }
  invisible(x)
}

plot.rorqual_selftest <- function(x, ...) {
  coverage <- as.matrix(x$summary[paste0(c("hessian", "profile", "bootstrap"), "_coverage")])
  graphics::dotchart(coverage[, 1], x$summary$name, xlim = range(coverage, 0.9, 1, na.rm = TRUE), xlab = "Coverage", ...)
  for (method in 2:3) graphics::points(coverage[, method], seq_len(nrow(coverage)), pch = method)
  graphics::abline(v = 0.95, lty = 2)
  graphics::legend("topleft", c("Hessian", "Profile", "Bootstrap"), pch = 1:3, bty = "n")
  invisible(x)
}

# Truths down and fitted formulations across, shaded by the RMSE and labelled with the bias.
plot.rorqual_crosstest <- function(x, of = x$summary$name[[1]], ...) {
  all <- unique(x$pairs$truth)
  panels(match.arg(of, unique(x$summary$name), several.ok = TRUE), function(name) {
    rows <- x$summary[x$summary$name == name, ]
    at <- cbind(match(rows$fitted, all), match(rows$truth, rev(all)))
    rmse <- matrix(NA_real_, length(all), length(all))
    rmse[at] <- rows$rmse
    edges <- 0:length(all) + 0.5
    frame(edges, edges, paste0("Fitted: bias (RMSE) of ", name), "Truth", list(..., axes = FALSE))
    graphics::image(edges, edges, rmse, col = grDevices::hcl.colors(20, "Blues 3", rev = TRUE)[2:13], add = TRUE)
    graphics::axis(1, seq_along(all), all, tick = FALSE)
    graphics::axis(2, seq_along(all), rev(all), tick = FALSE)
    if (length(all) <= 8) graphics::text(at, sprintf("%s\n(%s)", signif(rows$bias, 2), signif(rows$rmse, 2)), cex = 0.8)
  })
  invisible(x)
}

plot.rorqual_check <- function(x, ...) {
  free <- x$parameters[x$parameters$estimated, ]
  families <- sub("\\[.*", "[]", free$name)
  graphics::dotchart(c(table(factor(families, unique(families)))), xlab = "Estimated parameters", ...)
  invisible(x)
}

# A fan for each option, joined to the past and on one scale.
plot.rorqual_advise <- function(x, series = x$json$judged_by$series, ...) {
  if (is.null(x[["projection"]])) stop("this result has no options to draw", call. = FALSE)
  series <- match.arg(series, unique(x$projection$series))
  rows <- x$projection[x$projection$series == series, ]
  past <- if (!is.null(x[["past"]][[series]])) x$past[x$past$year >= min(rows$year) - 30, ]
  fan <- grep("^p[0-9.]+$", names(rows), value = TRUE)
  limit <- if (series == x$json$judged_by$series) x$json$judged_by$limit
  panels(unique(rows$option), function(name) {
    own <- rows[rows$option == name, ]
    frame(c(past$year, rows$year), c(0, past[[series]], unlist(rows[c("deterministic", fan)])), "Year", paste0(series, ", ", name), list(...))
    if (length(fan)) graphics::polygon(c(own$year, rev(own$year)), c(own[[fan[[1]]]], rev(own[[fan[[length(fan)]]]])), col = "grey85", border = NA)
    graphics::lines(c(past$year, own$year), c(past[[series]], own$deterministic), lwd = 2)
    graphics::abline(h = limit, lty = 2)
  })
  invisible(x)
}

plot.rorqual_trial <- plot.rorqual_advise

# Chooses among the figures that the engine describes, and lays them out on pages. Nothing here knows a particular figure.

MOST_ON_PAGE <- 16

# The engine describes the figures of a result that came without them, from its tables.
describe_again <- function(x) {
  tables <- vapply(Filter(function(part) is.data.frame(part) && nrow(part) > 0, unclass(whole(x))), function(table) {
    columns <- vapply(table, function(column) json_array(json_scalars(column)), "")
    paste0("{", paste(json_scalars(names(table)), columns, sep = ":", collapse = ","), "}")
  }, "")
  json <- x$json
  json$tables <- lapply(tables, structure, class = "json")
  options <- jsonlite::toJSON(list(result = json), auto_unbox = TRUE, null = "null", na = "null", digits = NA, json_verbatim = TRUE)
  job <- .Call(C_start, NULL, "figures", as.character(options))
  on.exit(.Call(C_cancel, job))
  .Call(C_finish, job)
}

rorqual_figures <- function(x) {
  if (!inherits(x, "rorqual_result")) stop("`x` must be a result, such as a fit", call. = FALSE)
  text <- x$json[["figures"]]
  figures <- vectors(jsonlite::parse_json(if (is.null(text)) describe_again(x) else text))$figures
  structure(as.list(figures), names = field(figures, "name", ""), class = "rorqual_figures")
}

# jsonlite's own simplification is slow, and would take a scenario called "NA" for a missing value.
vectors <- function(node) {
  if (!is.list(node)) return(node)
  if (is.null(names(node)) && !(length(node) && is.list(node[[1]]))) unlist(node) else lapply(node, vectors)
}

field <- function(items, name, type) unname(vapply(items, `[[`, type, name))

print.rorqual_figures <- function(x, ...) {
  width <- max(0, nchar(names(x))) + 2
  for (figure in x) {
    cat(strwrap(figure$caption, getOption("width") - width, initial = format(figure$name, width = width), prefix = strrep(" ", width)), sep = "\n")
  }
  invisible(x)
}

# By a figure's name or by its quantity's, and else by the start of either.
choose_figures <- function(figures, wanted) {
  if (is.numeric(wanted) && all(wanted %in% seq_along(figures))) return(figures[wanted])
  known <- c(names(figures), field(figures, "of", ""))
  figures[vapply(as.character(wanted), function(name) {
    starting <- which(startsWith(known, name))
    found <- if (name %in% known) match(name, known) else starting[!duplicated((starting - 1) %% length(figures))]
    # Among several, a series wins, as it would in match.arg().
    if (length(found) > 1) found <- found[known[found] %in% attr(figures, "series")]
    if (length(found) != 1) stop("there is no figure '", name, "'; there are ", toString(names(figures)), call. = FALSE)
    (found - 1) %% length(figures) + 1
  }, 0)]
}

# Whether a new page would overwrite the last, as in png("fit.png").
holds_one_page <- function() {
  file <- attr(.Device, "filepath")
  grepl("^(png|jpeg|tiff|bmp|svg)$", .Device) && length(file) == 1 && !grepl("%", file, fixed = TRUE)
}

# The figures share a page.
page_of <- function(figures) {
  list(panels = unlist(lapply(unname(figures), `[[`, "panels"), recursive = FALSE), width = figures[[1]]$width)
}

pages_of <- function(figures, chosen) {
  counts <- vapply(figures, function(figure) length(figure$panels), 0)
  if (holds_one_page() && !chosen) {
    kept <- cumsum(counts) <= pmax(6, c(Inf, 9, 0)[pmin(seq_along(counts), 3)])
    if (!all(kept)) message("This file holds one page, so these figures are left out: ", toString(names(figures)[!kept]), ".")
    figures <- figures[kept]
  }
  if (holds_one_page() || (chosen && all(counts == 1) && sum(counts) <= MOST_ON_PAGE)) return(list(page_of(figures)))
  unlist(lapply(unname(figures), function(figure) {
    parts <- split(figure$panels, ceiling(seq_along(figure$panels) / MOST_ON_PAGE))
    lapply(parts, function(panels) list(panels = panels, width = figure$width))
  }), recursive = FALSE)
}

# One panel goes where the caller's layout puts it. Several get the grid in which they are largest.
draw_page <- function(page, given) {
  count <- length(page$panels)
  old <- graphics::par()[c(if (count > 1) c("mfrow", "cex"), "mar")]
  on.exit(graphics::par(old))
  if (count > 1) {
    size <- graphics::par("din")
    columns <- which.max(pmin(size[[1]] / seq_len(count) / 1.3, size[[2]] / ceiling(count / seq_len(count))))
    graphics::par(mfrow = c(ceiling(count / columns), columns))
    graphics::par(cex = max(0.5, min(0.9, graphics::par("fin") / c(4.5, 2.6))))
  }
  frames <- lapply(page$panels, lay_out, given)
  margins <- do.call(pmax, lapply(frames, `[[`, "margins"))
  spans <- rep(c(margins[[1]] + margins[[3]], margins[[2]] + margins[[4]]), 2)
  graphics::par(mai = margins * pmin(1, 0.85 * rep(rev(graphics::par("fin")), 2) / spans))
  for (frame in frames) draw_panel(frame, given, max(0.55, min(1, 96 * graphics::par("fin")[[1]] / page$width)))
  # The caller's margins would otherwise cut off what is added to the panel.
  ends <- c(graphics::grconvertX(0:1, "npc"), graphics::grconvertY(0:1, "npc"))
  if (count == 1) on.exit(do.call(graphics::clip, as.list(ends)), add = TRUE)
}

plot.rorqual_result <- function(x, which = NULL, ..., ask = grDevices::dev.interactive(orNone = TRUE)) {
  figures <- unclass(rorqual_figures(x))
  if (!length(figures)) stop("this result has no figures", call. = FALSE)
  attr(figures, "series") <- unique(c(x[["trajectories"]]$quantity, x[["bands"]]$quantity))
  figures <- if (length(which)) choose_figures(figures, which) else figures[field(figures, "in_report", NA)]
  if (grDevices::dev.cur() == 1) grDevices::dev.new()
  pages <- pages_of(figures, length(which) > 0)
  if (ask && length(pages) > 1) {
    old <- grDevices::devAskNewPage(TRUE)
    on.exit(grDevices::devAskNewPage(old))
  }
  for (page in pages) draw_page(page, list(...))
  invisible(x)
}

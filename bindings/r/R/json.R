# In the C locale R does not know the encoding of other characters, which is then UTF-8 in practice.
as_utf8 <- function(text) {
  guessed <- Encoding(text) == "unknown" & validUTF8(text) & Sys.getlocale("LC_CTYPE") %in% c("C", "POSIX")
  Encoding(text)[guessed] <- "UTF-8"
  enc2utf8(text)
}

# jsonlite is slow, and few strings need it.
json_strings <- function(x) {
  odd <- grepl("[\\\\\"\001-\037]", x, useBytes = TRUE)
  text <- paste0('"', x, '"')
  if (any(odd)) text[odd] <- vapply(x[odd], function(one) as.character(jsonlite::toJSON(one, auto_unbox = TRUE)), "")
  text
}

json_scalars <- function(x) {
  if (!length(x)) return(character())
  text <- if (is.logical(x)) {
    tolower(x)
  } else if (is.numeric(x)) {
    if (any(is.infinite(x))) sub("Inf", "Infinity", sprintf("%.17g", x)) else sprintf("%.17g", x)
  } else {
    json_strings(as_utf8(if (inherits(x, "POSIXt")) format(x, "%Y-%m-%d") else as.character(x)))
  }
  text[is.na(x)] <- "null"
  unname(text)
}

json_array <- function(items) paste0("[", paste(items, collapse = ","), "]")

# Row names are ages or years unless they are automatic, or the engine finds a column that holds those. Whole numbers that
# subsetting could have left are flagged, since they may be neither.
json_table <- function(x) {
  numbers <- if (is.data.frame(x)) attr(x, "row.names")
  numbered <- is.integer(numbers) && all(numbers > 0 & numbers < 1000)
  heading <- colnames(x)
  labelled <- if (is.data.frame(x)) .row_names_info(x) > 0 else !is.null(rownames(x))
  columns <- lapply(seq_len(ncol(x)), function(j) json_scalars(if (is.data.frame(x)) .subset2(x, j) else x[, j]))
  if (labelled) {
    columns <- c(list(json_scalars(rownames(x))), columns)
    if (length(heading)) heading <- c(c(names(dimnames(x)), "")[[1]], heading)
  }
  rows <- sprintf("[%s]", do.call(paste, c(columns, sep = ",")))
  paste0('{"table":', json_array(c(if (length(heading)) json_array(json_scalars(heading)), rows)),
         if (labelled && length(heading)) ',"row_names":true', if (labelled && numbered) ',"row_numbers":true', "}")
}

# A time series as a table by year.
by_year <- function(x, key) {
  if (stats::frequency(x) != 1) stop(key, " must be a time series with one value a year", call. = FALSE)
  values <- if (is.matrix(x)) as.data.frame(x) else structure(list(as.vector(x)), names = if (grepl("catches$", key)) "catch" else "value")
  data.frame(year = floor(as.vector(stats::time(x))), values, check.names = FALSE)
}

# The names of numbers say which is which, so the engine reads them as ages or years, or refuses them. Only those of a lone
# number, as from coef(fit)["M"], and of a pair such as c(mean = 0.1, sd = 0.02) or two quantiles come by the way. A pair for a table of
# keys, such as c(chance = 0.02, survival = 0.5), is that table.
has_labels <- function(x, key) {
  labels <- names(x)
  if (!length(labels)) return(FALSE)
  if (all(grepl("^[0-9]+$", labels))) return(TRUE)
  by_age <- grepl("(^|[.])(selectivity|least|most|k)$", key)
  keyed <- grepl("(^|[.])(catastrophe|maturity|mortality)$", key) || "survival" %in% labels
  (is.numeric(x) && (length(x) > 2 || (length(x) == 2 && by_age))) || (length(x) == 2 && keyed)
}

as_json <- function(x, key = "") {
  if (stats::is.ts(x)) x <- by_year(x, key)
  if (is.data.frame(x) || is.matrix(x)) return(json_table(x))
  if (!is.list(x) && !is.atomic(x)) stop(key, " must be numbers, text, a list or a table, not a ", class(x)[[1]], call. = FALSE)
  if (!is.list(x) && has_labels(x, key)) x <- as.list(x)
  if (!is.list(x)) return(if (length(x) == 1) json_scalars(x) else json_array(json_scalars(x)))
  x <- Filter(Negate(is.null), x)
  twice <- names(x)[duplicated(names(x))]
  if (length(twice)) stop(if (nzchar(key)) paste0(key, ": "), "the name '", twice[[1]], "' is given twice", call. = FALSE)
  items <- vapply(seq_along(x), function(i) as_json(x[[i]], c(names(x)[i], key)[[1]]), "")
  if (is.null(names(x))) return(json_array(items))
  paste0("{", paste(json_scalars(names(x)), items, sep = ":", collapse = ","), "}")
}

json_options <- function(options) {
  options <- Filter(length, options)
  if (length(options) && (is.null(names(options)) || !all(nzchar(names(options))))) {
    stop("further arguments must be named, as in level = 0.9", call. = FALSE)
  }
  as_json(c(options, host = "r"))
}

from_json <- function(text) jsonlite::fromJSON(text, simplifyDataFrame = FALSE, simplifyMatrix = FALSE)

as_frame <- function(columns) structure(columns, class = "data.frame", row.names = .set_row_names(max(0L, lengths(columns))))

data_frames <- function(tables) {
  structure(lapply(tables, as_frame), names = chartr("-", "_", names(tables)))
}

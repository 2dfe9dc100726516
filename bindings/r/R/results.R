print.rorqual_result <- function(x, ...) {
  cat(x$json$text$brief)
  count <- length(x$json$warnings)
  cat("\nsummary() has the rest", if (count) sprintf(", with %d warning%s", count, if (count > 1) "s" else ""), ".\n", sep = "")
  invisible(x)
}

summary.rorqual_result <- function(object, ...) {
  structure(list(text = object$json$text$full, warnings = unlist(object$json$warnings)), class = "rorqual_summary")
}

print.rorqual_summary <- function(x, ...) {
  cat(x$text)
  for (warning in x$warnings) cat("", strwrap(paste("Warning:", warning), exdent = 2), sep = "\n")
  invisible(x)
}

main_tables <- c(fit = "estimates", profile = "profile", bootstrap = "replicates", sample = "draws", selftest = "summary",
                 retro = "peels", compare = "comparison", crosstest = "summary", check = "parameters", advise = "options", trial = "options")

as.data.frame.rorqual_result <- function(x, row.names = NULL, optional = FALSE, ..., table = NULL) {
  main <- main_tables[[x$json$command]]
  x[[if (is.null(table)) (if (is.null(x[[main]])) "estimates" else main) else match.arg(table, names(Filter(is.data.frame, unclass(x))))]]
}

limits <- function(lower, upper, names, level) {
  matrix(c(lower, upper), ncol = 2, dimnames = list(names, paste(format(100 * (1 + c(-1, 1) * level) / 2, trim = TRUE), "%")))
}

# Looks among the rows of a table, and then among the elements of the series.
limits_of <- function(parm, level, table, series) {
  last <- series[!duplicated(series$quantity, fromLast = TRUE), ]
  rows <- match(parm, c(table$name, sprintf("%s[%d]", series$quantity, series$at), sprintf("%s[last]", last$quantity)))
  if (anyNA(rows)) stop("this result has no interval for ", toString(parm[is.na(rows)]), "; add it to the model's report", call. = FALSE)
  limits(c(table$lower, series$lower, last$lower)[rows], c(table$upper, series$upper, last$upper)[rows], parm, level)
}

confint.rorqual_sample <- function(object, parm = object$summary$name, level = object$json$level, ...) {
  if (level != object$json$level) stop("run it again with this level, or take quantiles of as.data.frame()", call. = FALSE)
  limits_of(parm, level, object$summary, object$bands)
}

confint.rorqual_bootstrap <- confint.rorqual_sample

confint.rorqual_profile <- function(object, parm, level, ...) {
  if (!missing(level) && level != object$json$level) stop("profile again with this level", call. = FALSE)
  side <- function(key) vapply(object$json$intervals, function(one) if (is.null(one[[key]])) NA_real_ else one[[key]], 0)
  limits(side("lower"), side("upper"), names(object$json$intervals), object$json$level)
}

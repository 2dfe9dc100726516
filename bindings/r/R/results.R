print.rorqual_result <- function(x, ...) {
  cat(x$json$text$brief)
  counts <- c(assumption = length(x$json[["assumed"]]), warning = length(x$json$warnings))
  counted <- paste0(counts, " ", names(counts), ifelse(counts > 1, "s", ""))[counts > 0]
  cat("\nsummary() has the rest", if (length(counted)) paste(", with", paste(counted, collapse = " and ")), ".\n", sep = "")
  invisible(x)
}

summary.rorqual_result <- function(object, ...) {
  table <- if (is.null(object[["estimates"]])) object[["summary"]] else object[["estimates"]]
  numbers <- if (!is.null(table[["name"]]) && !anyDuplicated(table[["name"]])) `rownames<-`(as.matrix(Filter(is.numeric, table)), table[["name"]])
  if (inherits(object, "rorqual_fit")) {
    numbers <- cbind(Estimate = coef(object), `Std. Error` = table$se, CV = table$cv, limits(table$lower, table$upper, table$name, object$json$level))
  }
  structure(list(text = object$json$text$full, assumed = unlist(object$json[["assumed"]]), warnings = unlist(object$json$warnings),
                 coefficients = numbers), class = "rorqual_summary")
}

print.rorqual_summary <- function(x, ...) {
  cat(x$text)
  for (warning in x$warnings) cat("", strwrap(paste("Warning:", warning), exdent = 2), sep = "\n")
  invisible(x)
}

main_tables <- c(fit = "estimates", profile = "profile", bootstrap = "replicates", sample = "draws", selftest = "summary",
                 retro = "peels", compare = "comparison", crosstest = "summary", check = "parameters", advise = "options", trial = "options",
                 assess = "checks")

as.data.frame.rorqual_result <- function(x, row.names = NULL, optional = FALSE, ..., table = NULL) {
  main <- main_tables[[x$json$command]]
  x[[if (is.null(table)) (if (is.null(x[[main]])) "estimates" else main) else match.arg(table, names(Filter(is.data.frame, unclass(whole(x)))))]]
}

check_level <- function(level) {
  if (!is.numeric(level) || length(level) != 1 || !isTRUE(level > 0 && level < 1)) stop("`level` must lie between 0 and 1", call. = FALSE)
}

limits <- function(lower, upper, names, level) {
  matrix(c(lower, upper), ncol = 2, dimnames = list(names, paste(format(50 * (1 + c(-1, 1) * level), trim = TRUE), "%")))
}

by_name_or_number <- function(parm, known) {
  if (!is.numeric(parm)) return(parm)
  if (anyNA(known[parm])) stop("`parm` must be names, or numbers up to ", length(known), call. = FALSE)
  known[parm]
}

# Looks among the rows of a table, and then among the elements of the series.
limits_of <- function(parm, level, table, series) {
  last <- series[!duplicated(series$quantity, fromLast = TRUE), ]
  rows <- match(parm, c(table$name, sprintf("%s[%d]", series$quantity, series$at), sprintf("%s[last]", last$quantity)))
  if (anyNA(rows)) stop("this result has no interval for ", toString(parm[is.na(rows)]), "; add it to the model's key `report`", call. = FALSE)
  limits(c(table$lower, series$lower, last$lower)[rows], c(table$upper, series$upper, last$upper)[rows], parm, level)
}

# The reported quantities of each draw, or of each replicate that converged. One that the data do not determine has none.
members <- function(x) {
  rows <- if (inherits(x, "rorqual_sample")) x$draws else x$replicates[x$replicates$converged, ]
  values <- as.matrix(rows[x$summary$name]) + 0
  values[, is.na(x$summary$mean)] <- NA
  values
}

coef.rorqual_result <- function(object, ...) {
  rows <- object[["estimates"]]
  if (is.null(rows[["value"]])) stop("this result has no single set of estimates; as.data.frame() gives its main table", call. = FALSE)
  structure(rows$value, names = rows$name)
}

coef.rorqual_fit <- coef.rorqual_result

coef.rorqual_sample <- function(object, ...) structure(object$summary$mean, names = object$summary$name)

coef.rorqual_bootstrap <- function(object, ...) structure(object$summary$estimate, names = object$summary$name)

vcov.rorqual_sample <- function(object, ...) stats::cov(members(object))

vcov.rorqual_bootstrap <- vcov.rorqual_sample

as_draws.rorqual_sample <- function(x, ...) posterior::as_draws_df(x$draws, ...)

as_draws_df.rorqual_sample <- as_draws.rorqual_sample

confint.rorqual_sample <- function(object, parm = object$summary$name, level = object$json$level, ...) {
  check_level(level)
  parm <- by_name_or_number(parm, object$summary$name)
  found <- limits_of(parm, level, object$summary, object$bands)
  if (level == object$json$level) return(found)
  if (!all(parm %in% object$summary$name)) {
    stop("this result holds only the ", 100 * object$json$level, "% limits of ", toString(setdiff(parm, object$summary$name)),
         "; call update() on it with level = ", level, call. = FALSE)
  }
  values <- lapply(as.data.frame(members(object))[unique(parm)], function(each) if (length(each) == 1) list(each) else each)
  model <- if (isTRUE(object$json$calibrated)) {
    if (is.null(object[["model"]])) object$json$saved_model else .Call(C_number, object$model$handle)
  }
  ends <- run_job(NULL, "limits", list(model = model, level = level, values = values))$json$limits
  found[] <- do.call(rbind, lapply(ends[parm], as.numeric))
  found
}

confint.rorqual_bootstrap <- confint.rorqual_sample

confint.rorqual_profile <- function(object, parm, level, ...) {
  if (!missing(level) && level != object$json$level) {
    if (is.null(attr(object, "arguments"))) stop("profile again with this level", call. = FALSE)
    object <- update(object, level = level)
  }
  side <- function(key) vapply(object$json$intervals, function(one) if (is.null(one[[key]])) NA_real_ else one[[key]], 0)
  found <- limits(side("lower"), side("upper"), names(object$json$intervals), object$json$level)
  if (missing(parm)) found else found[parm, , drop = FALSE]
}

rorqual_refit <- function(model, sets, limits = FALSE, ..., scenario = NULL, set = list(), fix = list()) {
  if (!is.list(sets) || !length(sets) || !all(vapply(sets, function(one) !isS4(one) && is.list(one) && !is.data.frame(one), NA))) {
    stop("`sets` must be a list of lists, as in sets = list(list(M = 0.2), list(M = 0.3))", call. = FALSE)
  }
  model <- rorqual_model(model, scenario, set, fix)
  choices <- lapply(unname(sets), function(one) c(Filter(length, list(set = plain_keys(named_list(one, "set"), model$kind))), host = "r"))
  found <- run_job(model, "refit", list(sets = choices, limits = limits, ...))
  lapply(found[names(found) != "json"], function(table) {
    if (!is.null(names(sets))) table$set <- names(sets)[table$set]
    table
  })
}

# A fit that has only its estimates at hand. The engine makes the rest when it is first asked for, or when the fit is saved.
pending_fit <- function(model, arguments) {
  arguments$rivals <- NULL
  found <- jsonlite::parse_json(job_text(model, "refit", arguments))
  for (message in found$warnings) warning(message, call. = FALSE)
  values <- lapply(found$tables$refits, `[[`, 1)
  values <- values[4:(length(values) - 2)]
  values[lengths(values) == 0] <- NA_real_
  state <- new.env(parent = emptyenv())
  state$text <- .Call(C_later, model$handle, json_options(c(arguments, nearby = TRUE, tables = TRUE, text = TRUE)))
  structure(list(model = model), class = c("rorqual_pending", "rorqual_fit", "rorqual_result"),
            arguments = arguments, values = unlist(values) + 0, state = state)
}

# The ordinary list that a result stands for.
whole <- function(x) {
  state <- attr(x, "state")
  if (is.null(state)) return(x)
  if (is.null(state$tables)) state$tables <- unpacked(from_json(state$text))
  structure(c(state$tables, unclass(x)["model"]), class = class(x)[-1], arguments = attr(x, "arguments"))
}

coef.rorqual_pending <- function(object, ...) attr(object, "values")

`[[.rorqual_pending` <- function(x, i, ...) if (identical(i, "model")) .subset2(x, i) else whole(x)[[i, ...]]

`$.rorqual_pending` <- function(x, name) x[[name, exact = FALSE]]

`[.rorqual_pending` <- function(x, ...) whole(x)[...]

`[[<-.rorqual_pending` <- function(x, i, value) `[[<-`(whole(x), i, value = value)

`$<-.rorqual_pending` <- function(x, name, value) `[[<-`(whole(x), name, value = value)

names.rorqual_pending <- function(x) names(whole(x))

length.rorqual_pending <- function(x) length(whole(x))

as.list.rorqual_pending <- function(x, ...) unclass(whole(x))

with.rorqual_pending <- function(data, expr, ...) eval(substitute(expr), whole(data), parent.frame())

rorqual_model <- function(file, scenario = NULL, set = list(), fix = list()) {
  if (is_stock(file)) file <- list(model = "assessed", stock = file)
  if (inherits(file, "rorqual_result")) {
    if (is.null(file[["model"]])) stop("a merged result has no model; give the model itself", call. = FALSE)
    file <- file[["model"]]
  }
  if (inherits(file, "rorqual_model") && !length(c(scenario, set, fix))) return(file)
  # What an FLStock gives depends on the kind of model.
  kind <- c(if (is.list(set)) set[["model"]], if (is.list(file)) file[[if (is_open(file)) "kind" else "model"]])[1]
  options <- json_options(list(scenario = scenario, set = plain_keys(named_list(set, "set"), kind), fix = named_list(fix, "fix")))
  if (inherits(file, "rorqual_model")) {
    model_object(.Call(C_open_model, file$handle, options, FALSE), file$file, kind)
  } else if (is.list(file) && !is.data.frame(file) && length(names(file))) {
    model_object(.Call(C_open_model, as_json(plain_keys(file)), options, TRUE), "a list", kind)
  } else if (is.character(file) && length(file) == 1) {
    model_object(.Call(C_open_model, as_utf8(path.expand(example_or_file(file))), options, FALSE), basename(file), kind)
  } else {
    stop("a model is one file's name, a named list of its keys, an open model or a result", call. = FALSE)
  }
}

named_list <- function(values, argument) {
  if (length(values) && (is.null(names(values)) || !all(nzchar(names(values))))) {
    stop("`", argument, "` must be a named list, as in ", argument, " = list(M = 0.1)", call. = FALSE)
  }
  as.list(values)
}

is_open <- function(x) inherits(x, c("rorqual_model", "rorqual_result"))

update.rorqual_model <- function(object, ...) rorqual_model(object, ...)

# A function of its own, so that a saved model does not drag the caller's data along.
model_object <- function(handle, file, kind) {
  force(file)
  described <- .Call(C_describe, handle)
  named <- function(values) structure(values, names = described[[1]])
  par <- named(described[[2]])
  optimum <- function() named(.Call(C_optimum, handle))
  structure(class = "rorqual_model", list(
    par = par,
    fn = function(x = par, ...) .Call(C_evaluate, handle, x, 0L),
    gr = function(x = par, ...) .Call(C_evaluate, handle, x, 1L),
    he = function(x = par, ...) structure(.Call(C_evaluate, handle, x, 2L), dimnames = described[c(1, 1)]),
    report = function(par = optimum()) {
      found <- from_json(.Call(C_report, handle, par))
      c(list(objective = if (is.null(found$objective)) Inf else found$objective),
        lapply(found$scalars, function(value) if (is.null(value)) NA_real_ else value),
        lapply(found$series, function(series) structure(as.numeric(series$value), names = series$at)))
    },
    lower = named(described[[3]]),
    upper = named(described[[4]]),
    optimum = optimum,
    file = file,
    kind = kind,
    handle = handle
  ))
}

print.rorqual_model <- function(x, ...) {
  cat("A rorqual model from", x$file, "with", length(x$par), "free parameters\n")
  invisible(x)
}

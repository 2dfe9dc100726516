rorqual_model <- function(file, scenario = NULL, set = list(), fix = list()) {
  options <- json_options(list(scenario = scenario, set = as.list(set), fix = as.list(fix)))
  if (is.list(file)) {
    model_object(.Call(C_open_model, as_json(file), options, TRUE), "a list")
  } else {
    model_object(.Call(C_open_model, as_utf8(path.expand(file)), options, FALSE), file)
  }
}

# A function of its own, so that a saved model does not drag the caller's data along.
model_object <- function(handle, file) {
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
    handle = handle
  ))
}

print.rorqual_model <- function(x, ...) {
  cat("A rorqual model from", x$file, "with", length(x$par), "free parameters\n")
  invisible(x)
}

find_home <- function() {
  home <- Sys.getenv("RORQUAL_HOME")
  launcher <- Sys.which("rorqual")
  if (!nzchar(home) && nzchar(launcher)) home <- dirname(dirname(normalizePath(launcher)))
  if (!dir.exists(file.path(home, "lib"))) stop("set RORQUAL_HOME to the unpacked rorqual archive", call. = FALSE)
  home
}

as_json <- function(options) {
  options <- Filter(length, options)
  if (length(options)) enc2utf8(as.character(jsonlite::toJSON(options, auto_unbox = TRUE, digits = I(17)))) else "{}"
}

rorqual_model <- function(file, scenario = NULL, set = list(), fix = list()) {
  .Call(C_load_library, file.path(find_home(), "lib", "librorqual.so"))
  options <- as_json(list(scenario = scenario, set = as.list(set), fix = as.list(fix)))
  handle <- .Call(C_open_model, enc2utf8(path.expand(file)), options)
  described <- .Call(C_describe, handle)
  named <- function(values) structure(values, names = described[[1]])
  par <- named(described[[2]])
  structure(class = "rorqual_model", list(
    par = par,
    fn = function(x = par, ...) .Call(C_evaluate, handle, x, 0L),
    gr = function(x = par, ...) .Call(C_evaluate, handle, x, 1L),
    he = function(x = par, ...) .Call(C_evaluate, handle, x, 2L),
    lower = named(described[[3]]),
    upper = named(described[[4]]),
    optimum = function() named(.Call(C_optimum, handle)),
    file = file,
    handle = handle
  ))
}

rorqual_run <- function(model, command, ...) {
  json <- .Call(C_run, model$handle, command, as_json(list(..., tables = TRUE)))
  result <- jsonlite::fromJSON(json, simplifyDataFrame = FALSE, simplifyMatrix = FALSE)
  for (message in result$warnings) warning(message, call. = FALSE)
  tables <- lapply(result$tables, as.data.frame, check.names = FALSE)
  names(tables) <- chartr("-", "_", names(tables))
  result$tables <- NULL
  c(tables, list(json = result))
}

print.rorqual_model <- function(x, ...) {
  cat("A rorqual model from", x$file, "with", length(x$par), "free parameters\n")
  invisible(x)
}

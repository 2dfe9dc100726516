# The engine works on its own threads, so that R is free to draw the bar and to take an interrupt.
run_job <- function(model, command, options) {
  job <- .Call(C_start, model$handle, command, json_options(options))
  drawn <- FALSE
  on.exit({
    .Call(C_cancel, job)
    if (drawn) cat("\r", strrep(" ", 79), "\r", sep = "", file = stderr())
  })
  due <- if (isTRUE(getOption("rorqual.progress", interactive()))) Sys.time() + 1 else Inf
  while (!(state <- .Call(C_wait, job))$finished) {
    if (Sys.time() > due && state$total > 0) {
      bar <- strrep("#", floor(30 * state$done / state$total))
      cat(sprintf("\r%-79s", sprintf("%s [%-30s] %.0f/%.0f", state$stage, bar, state$done, state$total)), file = stderr())
      drawn <- TRUE
    }
  }
  result <- from_json(.Call(C_finish, job))
  for (message in result$warnings) warning(message, call. = FALSE)
  tables <- data_frames(result$tables)
  result$tables <- NULL
  c(tables, list(json = result))
}

rorqual_run <- function(model, command, ...) run_job(model, command, list(..., tables = TRUE))

analyse <- function(model, command, ...) {
  if (inherits(model, "rorqual_result")) model <- model$model
  if (command != "merge" && !inherits(model, "rorqual_model")) model <- rorqual_model(model)
  result <- run_job(model, command, list(..., tables = TRUE, text = TRUE, figures = TRUE))
  structure(c(result, list(model = model)), class = paste0("rorqual_", c(result$json$command, "result")))
}

draw_seed <- function() sample.int(.Machine$integer.max, 1)

seeded <- function(model, command, seed, ...) {
  analyse(model, command, seed = seed, default_seed = if (is.null(seed)) draw_seed(), ...)
}

rorqual_fit <- function(model, ...) analyse(model, "fit", ...)

rorqual_profile <- function(model, of, ...) analyse(model, "profile", of = of, ...)

rorqual_bootstrap <- function(model, n = 1000, seed = NULL, ...) seeded(model, "bootstrap", seed, n = n, ...)

rorqual_sample <- function(model, seed = NULL, ...) seeded(model, "sample", seed, ...)

rorqual_selftest <- function(model, n = 100, seed = NULL, ...) seeded(model, "selftest", seed, n = n, ...)

rorqual_crosstest <- function(model, n = 1000, among = NULL, seed = NULL, ...) {
  seeded(model, "crosstest", seed, n = n, among = unname(among), ...)
}

rorqual_retro <- function(model, ...) analyse(model, "retro", ...)

grid_axes <- function(vary) if (!is.null(names(vary))) lapply(vary, unname) else vary

rorqual_compare <- function(model, ..., files = NULL, vary = NULL) {
  if (is.character(model)) {
    files <- c(model[-1], files)
    model <- model[[1]]
  }
  analyse(model, "compare", ..., files = unname(files), vary = grid_axes(vary))
}

rorqual_advise <- function(model, n = NULL, seed = NULL, ...) seeded(model, "advise", seed, n = n, ...)

rorqual_trial <- function(model, n = NULL, seed = NULL, ..., vary = NULL, tune = NULL, to = NULL) {
  if (is.numeric(to)) to <- paste0(names(to), "=", format(to, digits = 15))
  seeded(model, "trial", seed, n = n, ..., vary = grid_axes(vary), tune = tune, to = to)
}

rorqual_check <- function(model, ...) analyse(model, "check", ...)

rorqual_merge <- function(folders, ...) analyse(NULL, "merge", folders = as.list(folders), ...)

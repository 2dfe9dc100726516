# The engine works on its own threads, so that R is free to draw the bar and to take an interrupt.
job_text <- function(model, command, options) {
  job <- .Call(C_start, model$handle, command, json_options(options))
  drawn <- FALSE
  on.exit({
    .Call(C_cancel, job)
    if (drawn) cat("\r", strrep(" ", 79), "\r", sep = "", file = stderr())
  })
  began <- if (isTRUE(getOption("rorqual.progress", interactive()))) proc.time()[["elapsed"]] else Inf
  while (!(state <- .Call(C_wait, job))$finished) {
    seconds <- floor(proc.time()[["elapsed"]] - began)
    if (seconds >= 1) {
      cat(sprintf("\r%-79s", progress_line(state, seconds)), file = stderr())
      drawn <- TRUE
    }
  }
  .Call(C_finish, job)
}

progress_line <- function(state, seconds) {
  clock <- sprintf("%d:%02d", seconds %/% 60, seconds %% 60)
  if (state$done >= state$total) return(paste("Working,", clock, "so far"))
  sprintf("%s [%-30s] %.0f/%.0f, %s", state$stage, strrep("#", floor(30 * state$done / state$total)), state$done, state$total, clock)
}

run_job <- function(model, command, options) {
  result <- from_json(job_text(model, command, options))
  for (message in result$warnings) warning(message, call. = FALSE)
  unpacked(result)
}

unpacked <- function(result) {
  tables <- data_frames(result$tables)
  result$tables <- NULL
  c(tables, list(json = result))
}

# Takes the models of a comparison as `rivals`, by name. The result keeps what update() needs to repeat the call.
analyse <- function(model, command, ..., scenario = NULL, set = list(), fix = list(), rivals = list()) {
  for (one in list(...)) if (isS4(one)) {
    stop("a stock and its surveys go in one list, as in list(model = \"state-space\", stock = stk, index_values = idx)", call. = FALSE)
  }
  rivals <- lapply(rivals, rorqual_model, scenario, set, fix)
  if (command == "merge" && length(c(scenario, set, fix))) stop("a merge takes its model from the folders", call. = FALSE)
  if (command != "merge") model <- if (length(rivals)) rivals[[1]] else rorqual_model(model, scenario, set, fix)
  given <- list(...)
  options <- c(given, list(tables = TRUE, text = TRUE, figures = TRUE, models = lapply(rivals, function(one) .Call(C_number, one$handle))))
  options$vary <- assignments(given[["vary"]], "vary = list(M = c(0.1, 0.2))")
  options$to <- assignments(given[["to"]], "to = c(rule.ever_below_limit = 0.05)")
  if (xor(is.null(given[["tune"]]), is.null(given[["to"]]))) {
    stop("`tune` and `to` go together, as in tune = \"rule.f\", to = c(rule.ever_below_limit = 0.05)", call. = FALSE)
  }
  result <- run_job(model, command, options)
  # A result keeps no path, so the files of a comparison are kept as open models.
  if (length(given[["files"]])) {
    choices <- result$json$settings
    rivals <- c(list(model), lapply(given[["files"]], rorqual_model, choices$scenario, choices$set, choices$fix))
    names(rivals) <- unique(vapply(result$json$scenarios, `[[`, "", "file"))
  }
  given[c("out", "overwrite", "files", "folders")] <- NULL
  structure(c(result, list(model = model)), class = paste0("rorqual_", c(result$json$command, "result")),
            arguments = c(given, list(rivals = rivals)))
}

# Values by name. Texts as on the command line pass as they are.
assignments <- function(values, example) {
  if (is.null(names(values)) && all(vapply(values, is.character, NA))) return(values)
  if (is.null(names(values)) || !all(nzchar(names(values)))) stop("each value needs a name, as in ", example, call. = FALSE)
  lapply(values, unname)
}

# The folder holds the first run, so it is not reused. The seed is, so that a change shows only its own effect.
update.rorqual_result <- function(object, ...) {
  changes <- list(...)
  if (length(changes) && (is.null(names(changes)) || !all(nzchar(names(changes))))) {
    stop("name each change, as in update(fit, set = list(M = 0.3))", call. = FALSE)
  }
  arguments <- as.list(attr(object, "arguments"))
  arguments[c("out", "default_seed")] <- NULL
  if (inherits(object, "rorqual_fit") && length(changes) && all(names(changes) %in% c("scenario", "set", "fix"))) {
    return(pending_fit(rorqual_model(object, ...), arguments))
  }
  if (is.null(arguments[["seed"]])) arguments$seed <- object$json$settings$seed
  arguments[names(changes)] <- changes
  do.call(analyse, c(list(rorqual_model(object), object$json$command), arguments))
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

rorqual_advise <- function(model, n = NULL, seed = NULL, ..., tune = NULL, to = NULL) {
  seeded(model, "advise", seed, n = n, ..., tune = tune, to = to)
}

rorqual_trial <- function(model, n = NULL, seed = NULL, ..., vary = NULL, tune = NULL, to = NULL) {
  seeded(model, "trial", seed, n = n, ..., vary = vary, tune = tune, to = to)
}

rorqual_assess <- function(model, n = 100, seed = NULL, ...) seeded(model, "assess", seed, n = n, ...)

rorqual_check <- function(model, ...) analyse(model, "check", ...)

rorqual_merge <- function(folders, ...) analyse(NULL, "merge", folders = as.list(folders), ...)

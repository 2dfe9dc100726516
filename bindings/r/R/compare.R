rorqual_compare <- function(model, ..., files = NULL, vary = NULL) {
  given <- c(if (!missing(model)) list(model), list(...))
  labels <- if (is.null(names(given))) character(length(given)) else names(given)
  chosen <- !nzchar(labels) | (labels != "set" & vapply(given, is_model, NA))
  models <- given[chosen]
  written <- c(if (!missing(model)) list(substitute(model)), as.list(substitute(list(...)))[-1])[chosen]
  compare <- function(...) do.call(analyse, c(list(..., command = "compare", vary = vary), given[!chosen]))
  if (!length(models)) stop("give the models or fits to compare", call. = FALSE)
  if (length(models) == 1 && is_list_of_models(models[[1]])) {
    models <- models[[1]]
    written <- if (is.call(written[[1]]) && identical(written[[1]][[1]], quote(list))) as.list(written[[1]])[-1]
  }
  if (is.null(names(models)) && all(vapply(models, is.character, NA))) {
    paths <- unname(c(unlist(models), files))
    compare(paths[[1]], files = lapply(paths[-1], example_or_file))
  } else if (length(models) == 1) {
    compare(models[[1]], files = lapply(unname(files), example_or_file))
  } else {
    models <- c(models, as.list(files))
    compare(NULL, rivals = structure(models, names = model_names(models, written)))
  }
}

is_model <- function(x) is_open(x) || (is.list(x) && is.character(x[["model"]]))

is_list_of_models <- function(x) {
  is.list(x) && length(x) > 0 && !is_model(x) && all(vapply(x, function(one) is_model(one) || is.character(one), NA))
}

# The name that a model was given, or else that of its file, or else a short expression as it was written, or else its place.
model_names <- function(models, written) {
  make.unique(sep = " ", vapply(seq_along(models), function(i) {
    if (isTRUE(nzchar(names(models)[i]))) return(names(models)[[i]])
    if (is.character(models[[i]])) return(basename(models[[i]][[1]]))
    code <- if (i <= length(written) && is.language(written[[i]])) deparse(written[[i]])
    if (length(code) == 1 && nchar(code) <= 40) code else paste("model", i)
  }, ""))
}

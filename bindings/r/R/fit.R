vcov.rorqual_fit <- function(object, ...) {
  if (is.null(object$covariance)) stop("this fit has no estimates", call. = FALSE)
  structure(as.matrix(object$covariance[-1]) + 0, dimnames = list(object$covariance$name, object$covariance$name))
}

confint.rorqual_fit <- function(object, parm, level = 0.95, method = c("hessian", "profile"), ...) {
  check_level(level)
  known <- object$estimates$name
  named <- !missing(parm)
  parm <- if (named) by_name_or_number(parm, known) else known
  if (match.arg(method) == "profile") {
    one <- function(name) confint(rorqual_profile(object, name, level = level, points = 3, ...))
    skip <- function(name) function(error) {
      warning(conditionMessage(error), call. = FALSE)
      limits(NA_real_, NA_real_, name, level)
    }
    return(do.call(rbind, lapply(parm, function(name) if (named) one(name) else tryCatch(one(name), error = skip(name)))))
  }
  if (level != object$json$level) object <- suppressWarnings(rorqual_fit(object, level = level))
  limits_of(parm, level, rbind(object$estimates, object$parameters), if (!is.null(object$trajectories)) predict(object, level = level))
}

logLik.rorqual_fit <- function(object, ...) {
  likelihood <- object$json$likelihood
  if (!object$json$converged) warning("this fit did not converge", call. = FALSE)
  if (is.null(likelihood)) return(structure(NA_real_, df = NA_integer_, class = "logLik"))
  if (nzchar(likelihood$caveat)) warning("this is no likelihood to compare models by: ", likelihood$caveat, call. = FALSE)
  structure(likelihood$log, df = likelihood$parameters, nobs = likelihood$observations, class = "logLik")
}

nobs.rorqual_fit <- function(object, ...) c(object$json$likelihood$observations, NA_integer_)[[1]]

warn_if_unlike <- function(criteria, ...) {
  groups <- lapply(list(...), function(fit) fit$json$likelihood$group)
  if (length(unique(groups)) > 1) {
    warning("these fits differ in their data or its weights, so their ", criteria, " do not compare; see rorqual_compare(rank = TRUE)", call. = FALSE)
  }
}

AIC.rorqual_fit <- function(object, ..., k = 2) {
  warn_if_unlike("AICs", object, ...)
  NextMethod()
}

BIC.rorqual_fit <- function(object, ...) {
  warn_if_unlike("BICs", object, ...)
  NextMethod()
}

predict.rorqual_fit <- function(object, series = NULL, level = 0.95, ...) {
  if (...length()) stop("predict() takes `series` and `level`; for years to come, call rorqual_advise()", call. = FALSE)
  check_level(level)
  if (!level %in% c(0.95, object$json$level)) object <- suppressWarnings(rorqual_fit(object, level = level))
  rows <- object[[if (level == 0.95) "trajectories" else "trajectories_at_level"]]
  if (is.null(rows)) stop("this fit has no estimates", call. = FALSE)
  if (!is.null(series) && !(is.character(series) && all(series %in% rows$quantity))) {
    stop("`series` must be among ", toString(unique(rows$quantity)), call. = FALSE)
  }
  if (!is.null(series)) rows <- `rownames<-`(rows[rows$quantity %in% series, ], NULL)
  rows
}

# One column of a table of data, named by what tells its rows apart.
data_column <- function(object, type, columns) {
  types <- intersect(c("surveys", "indices", "observations", "recruitment_series", "compositions"), names(object))
  if (!length(types)) stop("this fit has no data that it was fitted to", call. = FALSE)
  table <- object[[match.arg(type, types)]]
  keys <- table[intersect(c("series", "fleet", "area", "year", "first_age", "age"), names(table))]
  structure(table[[intersect(columns, names(table))]], names = do.call(paste, keys))
}

residuals.rorqual_fit <- function(object, type = NULL, ...) data_column(object, type, "residual")

fitted.rorqual_fit <- function(object, type = NULL, ...) data_column(object, type, c("fitted", "predicted"))

profile.rorqual_fit <- function(fitted, of, ...) rorqual_profile(fitted, of, ...)

simulate.rorqual_fit <- function(object, nsim = 1, seed = NULL, ...) {
  if (is.null(seed)) seed <- draw_seed()
  model <- rorqual_model(object, ...)
  draws <- lapply(seq_len(nsim), function(i) data_frames(from_json(.Call(C_simulate, model$handle, seed, i - 1))))
  structure(draws, names = sprintf("sim_%d", seq_len(nsim)), seed = seed)
}

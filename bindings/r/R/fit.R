coef.rorqual_fit <- function(object, ...) structure(object$estimates$value, names = object$estimates$name)

vcov.rorqual_fit <- function(object, ...) {
  if (is.null(object$covariance)) stop("this fit has no estimates", call. = FALSE)
  structure(as.matrix(object$covariance[-1]) + 0, dimnames = list(object$covariance$name, object$covariance$name))
}

confint.rorqual_fit <- function(object, parm, level = 0.95, method = c("hessian", "profile"), ...) {
  known <- object$estimates$name
  parm <- if (missing(parm)) known else if (is.numeric(parm)) known[parm] else parm
  if (match.arg(method) == "profile") {
    return(do.call(rbind, lapply(parm, function(name) confint(rorqual_profile(object, name, level = level, points = 3, ...)))))
  }
  if (level != object$json$level) object <- suppressWarnings(rorqual_fit(object, level = level))
  table <- rbind(object$estimates, object$parameters)
  rows <- match(parm, table$name)
  if (anyNA(rows)) {
    stop("the fit does not report ", toString(parm[is.na(rows)]), "; add it to the model's report, or use method = \"profile\"",
         call. = FALSE)
  }
  limits(table$lower[rows], table$upper[rows], parm, level)
}

logLik.rorqual_fit <- function(object, ...) {
  likelihood <- object$json$likelihood
  if (!object$json$converged) warning("this fit did not converge", call. = FALSE)
  if (is.null(likelihood)) return(structure(NA_real_, df = NA_integer_, class = "logLik"))
  if (nzchar(likelihood$caveat)) warning("this is no likelihood to compare models by: ", likelihood$caveat, call. = FALSE)
  structure(likelihood$log, df = likelihood$parameters, class = "logLik")
}

AIC.rorqual_fit <- function(object, ..., k = 2) {
  if (...length() && object$json$model == "adapt-vpa") {
    warning("each of these fits weights its ages in its own way; rorqual_compare(rank = TRUE) ranks at equal weights", call. = FALSE)
  }
  NextMethod()
}

# One column of a table of data, named by what tells its rows apart.
data_column <- function(object, type, columns) {
  types <- intersect(c("surveys", "indices", "recruitment_series", "compositions"), names(object))
  if (!length(types)) stop("this fit has no data that it was fitted to", call. = FALSE)
  table <- object[[match.arg(type, types)]]
  keys <- table[intersect(c("series", "fleet", "area", "year", "first_age"), names(table))]
  structure(table[[intersect(columns, names(table))]], names = do.call(paste, keys))
}

residuals.rorqual_fit <- function(object, type = NULL, ...) data_column(object, type, "residual")

fitted.rorqual_fit <- function(object, type = NULL, ...) data_column(object, type, c("fitted", "predicted"))

profile.rorqual_fit <- function(fitted, of, ...) rorqual_profile(fitted, of, ...)

simulate.rorqual_fit <- function(object, nsim = 1, seed = NULL, ...) {
  if (is.null(seed)) seed <- draw_seed()
  draws <- lapply(seq_len(nsim), function(i) data_frames(from_json(.Call(C_simulate, object$model$handle, seed, i - 1))))
  structure(draws, names = sprintf("sim_%d", seq_len(nsim)), seed = seed)
}

coef.rorqual_fit <- function(object, ...) structure(object$estimates$value, names = object$estimates$name)

vcov.rorqual_fit <- function(object, ...) {
  if (is.null(object$covariance)) stop("this fit has no estimates", call. = FALSE)
  structure(as.matrix(object$covariance[-1]) + 0, dimnames = list(object$covariance$name, object$covariance$name))
}

confint.rorqual_fit <- function(object, parm, level = 0.95, method = c("hessian", "profile"), ...) {
  known <- object$estimates$name
  named <- !missing(parm)
  parm <- if (!named) known else if (is.numeric(parm)) known[parm] else parm
  if (match.arg(method) == "profile") {
    one <- function(name) confint(rorqual_profile(object, name, level = level, points = 3, ...))
    skip <- function(name) function(error) {
      warning(conditionMessage(error), call. = FALSE)
      limits(NA_real_, NA_real_, name, level)
    }
    return(do.call(rbind, lapply(parm, function(name) if (named) one(name) else tryCatch(one(name), error = skip(name)))))
  }
  if (level != object$json$level) object <- suppressWarnings(rorqual_fit(object, level = level))
  limits_of(parm, level, rbind(object$estimates, object$parameters), if (level == 0.95) object$trajectories)
}

logLik.rorqual_fit <- function(object, ...) {
  likelihood <- object$json$likelihood
  if (!object$json$converged) warning("this fit did not converge", call. = FALSE)
  if (is.null(likelihood)) return(structure(NA_real_, df = NA_integer_, class = "logLik"))
  if (nzchar(likelihood$caveat)) warning("this is no likelihood to compare models by: ", likelihood$caveat, call. = FALSE)
  structure(likelihood$log, df = likelihood$parameters, class = "logLik")
}

AIC.rorqual_fit <- function(object, ..., k = 2) {
  groups <- lapply(list(object, ...), function(fit) fit$json$likelihood$group)
  if (length(unique(groups)) > 1) {
    warning("these fits differ in their data or its weights, so their AICs do not compare; see rorqual_compare(rank = TRUE)", call. = FALSE)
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

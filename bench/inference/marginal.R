# The marginal likelihood of docs/models.md, by TMB's Laplace approximation. Source it after vpa.R.
SPREADS <- c("concentration", "sampled_sd", "recruitment_walk_sd", "cv_add")

# The joint density at the parameter list `par`, with the spreads named in `estimate` free.
joint <- function(mod, par, estimate) {
  d <- mod$data; d$density <- 1L; map <- mod$obj$env$map
  map$logSpread <- factor(ifelse(SPREADS %in% estimate, 1:4, NA)); map$lambda <- factor(c(NA, NA))
  if (d$estimateQ) map$logFreeQ <- NULL
  random <- Filter(function(name) length(par[[name]]) > 0 && is.null(map[[name]]), c("logT", "logitP", "eps"))
  MakeADFun(d, par, map = map, random = random, DLL = "vpa", silent = TRUE)
}

# From the penalised fit `f` to the fixed point of the marginal likelihood's maximum and lambda.
marginal_fit <- function(mod, f, estimate = c()) {
  par <- mod$obj$env$parList(f$x)
  par$logSpread <- log(c(mod$data$u1, 0.3, max(mod$data$smoothSd, 1e-3), if ("cv_add" %in% estimate) 0.2 else 1e-12))
  for (round in 1:50) {
    obj <- joint(mod, par, estimate); kind <- names(obj$par)
    r <- nlminb(obj$par, obj$fn, obj$gr, lower = ifelse(kind == "logGamma", log(0.1), -Inf),
                upper = ifelse(kind == "logSel", 0, ifelse(kind == "logGamma", log(10), Inf)), control = list(iter.max = 1000, eval.max = 2000))
    obj$fn(r$par); mode <- obj$env$last.par; report <- obj$report(mode); par <- obj$env$parList(r$par, mode)
    lambda <- unname(overdispersion(mod, report$rho))
    if (max(abs(lambda - par$lambda)) < 1e-6) break
    par$lambda <- c(lambda)
  }
  c(report, list(obj = obj, x = r$par, nll = r$objective, par = par))
}

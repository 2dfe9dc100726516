# The I-stock's marginal likelihood, by TMB's Laplace approximation. Source it after bench/tmb/vpa.R.

# The joint density at a list of parameters, with the concentration and q free.
joint <- function(model, parameters) {
  MakeADFun(replace(model$data, "density", 1L), parameters, map = c(unused(model$data), list(lambda = factor(c(NA, NA)))),
            random = c("logSurvivors", "logitShare", "e"), DLL = "vpa", silent = TRUE)
}

# From the penalised estimates x to the fixed point of the marginal likelihood's maximum and lambda.
marginal_fit <- function(model, x) {
  parameters <- model$obj$env$parList(x)
  for (round in 1:50) {
    obj <- joint(model, parameters)
    kind <- names(obj$par)
    found <- nlminb(obj$par, obj$fn, obj$gr, lower = ifelse(kind == "logGamma", log(0.1), -Inf),
                    upper = ifelse(kind == "logSelectivity", 0, ifelse(kind == "logGamma", log(10), Inf)),
                    control = list(iter.max = 1000, eval.max = 2000))
    obj$fn(found$par)
    mode <- obj$env$last.par
    parameters <- obj$env$parList(found$par, mode)
    lambda <- as.vector(overdispersion(model, obj$report(mode)$predicted))
    if (max(abs(lambda - parameters$lambda)) < 1e-6) break
    parameters$lambda <- lambda
  }
  list(obj = obj, x = found$par, objective = found$objective, parameters = parameters)
}

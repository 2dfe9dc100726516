# TMB on the I-stock at concentration 12. Run from the project's root: Rscript bench/tmb/timing.R objectives|error-model|times|once|fit|from-r
source("bench/tmb/vpa.R")
load_template()
options(warn = -1)
set.seed(1)

gradient_ms <- function(gr, x, calls = 5000) ms(for (i in seq_len(calls)) gr(x + i * 1e-12)) / calls

objectives <- function() {
  say("i-stock", best_fit(i_stock())$objective)
  say("i-stock:ageing-error", best_fit(i_stock(ageing_cv = 0.066))$objective)
}

# The objective with the whole error model, at estimates that are given as NAME=VALUE.
error_model <- function(given) {
  estimates <- setNames(as.numeric(sub(".*=", "", given)), sub("=.*", "", given))
  all <- function(pattern) unname(estimates[grep(pattern, names(estimates))])
  model <- i_stock(
    ageing_cv = "estimate", bias = c(-0.05, 0, 0), pairs = as.matrix(read.csv("data/minke/simulated-pairs.csv")),
    siler = TRUE, adult_age = approxfun(c(1945, 1970), c(11, 7), rule = 2)
  )
  mortality <- all("^M$") + all("^young$") * exp(-(1:AGES - 1) / 3) + all("^old$") * exp((1:AGES - AGES) / 5)
  survival <- -c(0, cumsum(mortality))[pmin(AGES, max(YEARS) - YEARS[-1] + 1)]
  x <- c(
    log(all("^M$")), all("^young$"), all("^old$"), log(all("^ageing_cv$")), log(all("^survivors")) + survival, log(all("^S1-")),
    all("^logit"), log(c(all("^u\\."), all("^A$"), all("^K[123]$"), all("^gamma$"))), all("^e\\["), all("^lambda")
  )
  say("objective", model$obj$fn(x))
  say("cv_slope", model$obj$gr(x)[names(model$obj$par) == "logCv"])
}

cold_fit <- function(model = i_stock()) {
  force(model)
  say("fit", ms(x <- fit(model)$x))
  invisible(x)
}

times <- function(replicates = 10) {
  model <- i_stock()
  x <- cold_fit(model)
  say("gradient", gradient_ms(model$obj$gr, x))
  say("gradient_ageing", gradient_ms(i_stock(ageing_cv = 0.066)$obj$gr, x))

  # The faster of nlminb with and without the exact Hessian, walking out from the optimum.
  walk <- function(newton) {
    for (step in 1:6) x <- minimise(model, replace(x, "logM", x["logM"] + 0.02), model$free & names(x) != "logM", newton)$x
  }
  say("profile_point", min(ms(walk(TRUE)), ms(walk(FALSE))) / 6)

  # The usual way: nlminb with the exact Hessian from the base estimates. Taping is not counted.
  samples <- replicate(replicates, resample(model, x), simplify = FALSE)
  say("replicate_usual", mean(sapply(samples, function(sample) ms(fit(sample, x)))))

  # Tuned: BFGS in coordinates whitened by the base Hessian. It ignores the bounds, so it flatters TMB.
  free <- model$free
  whiten <- backsolve(chol(model$obj$he(x)[free, free]), diag(sum(free)))
  whitened_bfgs <- function(sample, from) {
    at <- function(z) replace(from, free, from[free] + whiten %*% z)
    found <- optim(rep(0, sum(free)), function(z) sample$obj$fn(at(z)), function(z) drop(sample$obj$gr(at(z))[free] %*% whiten),
                   method = "BFGS", control = list(reltol = 1e-11, maxit = 500))
    list(x = at(found$par))
  }
  say("replicate_tuned", median(sapply(samples, function(sample) ms(try(fit(sample, x, whitened_bfgs), silent = TRUE)))))
}

from_r <- function() {
  tmb <- i_stock()$obj
  ours <- rorqual::rorqual_model("data/minke/i-stock.toml", set = list(concentration = 12))
  gradient_ms(ours$gr, ours$par)
  rounds <- replicate(5, c(gradient_ms(tmb$gr, tmb$par), gradient_ms(ours$gr, ours$par, 50000)))
  each <- 1000 * apply(rounds, 1, median)
  cat(sprintf("Gradient from R: TMB %.1f us, rorqual %.2f us, %.1f times faster\n", each[1], each[2], each[1] / each[2]))
}

switch(commandArgs(TRUE)[1], objectives = objectives(), "error-model" = error_model(commandArgs(TRUE)[-1]), times = times(), once = times(replicates = 1),
       fit = cold_fit(), "from-r" = from_r())

library(rorqual)
examples <- dirname(rorqual_example("area-iv"))

# nlminb reaches our optimum from the default start, with and without the Hessian.
model <- rorqual_model(file.path(examples, "area-iv.toml"))
fit <- rorqual_fit(model)
for (hessian in list(model$he, NULL)) {
  found <- nlminb(model$par, model$fn, model$gr, hessian, lower = model$lower, upper = model$upper,
                  control = list(iter.max = 5000, eval.max = 10000))
  stopifnot(abs(found$objective - fit$json$objective) < 1e-5)
}
stopifnot(is.data.frame(fit$estimates), abs(found$par[["M"]] - fit$estimates$value[fit$estimates$name == "M"]) < 1e-4)

# The I-stock has several optima, so the start lies in the best one's basin.
model <- rorqual_model(file.path(examples, "i-stock.toml"), set = list(concentration = 12))
set.seed(1)
start <- model$optimum() + rnorm(length(model$par), 0, 0.01)
found <- nlminb(start, model$fn, model$gr, model$he, lower = model$lower, upper = model$upper)
stopifnot(model$fn(start) > 90, abs(found$objective - 84.90431) < 1e-4)

replicates <- suppressWarnings(rorqual_bootstrap(model, n = 20, seed = 3))$replicates
stopifnot(nrow(replicates) == 20, sd(replicates$M) > 0)

fails <- function(code, text) grepl(text, tryCatch(code, error = conditionMessage))
stopifnot(fails(model$fn(1:3), "length 3"), fails(rorqual_model("absent.toml"), "no such file"))
cat("R: ok\n")

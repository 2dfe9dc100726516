# The state-space model in a user's hands: its likelihood, residuals, new data, and a fit that was saved.
library(rorqual)
fit <- rorqual_fit("noisy-fish")
obj <- fit$model
found <- nlminb(obj$par, obj$fn, obj$gr, lower = obj$lower, upper = obj$upper)
stopifnot(length(obj$par) == 14, attr(logLik(fit), "df") == 14, abs(found$objective + logLik(fit)) < 1e-5,
          all(eigen(obj$he(found$par))$values > 0),
          nobs(fit) == 499, length(residuals(fit)) == 499, abs(sd(residuals(fit), na.rm = TRUE) - 1) < 0.05,
          nrow(simulate(fit, 1, seed = 1)[[1]]$observations) == 499)

saved <- tempfile()
saveRDS(fit, saved)
again <- readRDS(saved)
stopifnot(identical(again$model$fn(obj$par), obj$fn(obj$par)),
          identical(rorqual_bootstrap(again, 3, seed = 1)$replicates, rorqual_bootstrap(fit, 3, seed = 1)$replicates),
          # R makes words of the numbers in such a vector.
          attr(logLik(update(again, set = list(fleets = list(spring = list(q_ages = c(1, "2+")))))), "df") == 13)

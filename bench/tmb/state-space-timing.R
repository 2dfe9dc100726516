# The state-space template on one stock of ../shared, in milliseconds of CPU. From the project's root:
#   Rscript bench/tmb/state-space-timing.R nscod
source("bench/tmb/state-space.R")
invisible(capture.output(load_template("bench/tmb/state-space.cpp")))

stock <- commandArgs(TRUE)[1]
fit <- fit_state_space(state_space(file.path("../shared/fish", stock), file.path("../shared/state-space", paste0(stock, ".cfg"))))

# At points ever further from the estimates, as StateSpaceBench takes them.
moves <- 1e-3 * 1:20
start <- cpu()
for (move in moves) {
  fit$obj$fn(fit$par + move)
  fit$obj$gr(fit$par + move)
}
seconds <- c(gradient = (cpu() - start) / length(moves), fit = sum(fit$seconds), optimum = sum(fit$seconds[c("tape", "optimise")]))
rows <- c(objective = fit$objective, 1000 * seconds)
cat(sprintf("%s,%.10g\n", names(rows), rows), sep = "")

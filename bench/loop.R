# A user's own loop in R, in seconds of wall time. loop.py is its twin.
library(rorqual)
timed <- function(name, code) {
  cat(sprintf("| R | %s | %.2f |\n", name, system.time(code)[["elapsed"]]))
  invisible(code)
}
fit <- timed("The first fit of the fish", rorqual_fit("fish"))
indices <- read.csv(file.path(dirname(rorqual_example("fish")), "fish-indices.csv"))
set.seed(1)
sets <- lapply(1:200, function(i) list(index_values = cbind(indices[1], indices[-1] * exp(rnorm(prod(dim(indices[-1])), 0, 0.1)))))
timed("200 updates", lapply(sets, function(one) coef(update(fit, set = one))))
timed("The same sets in one refit", rorqual_refit(fit, sets))
bootstrap <- timed("100,000 replicates", rorqual_bootstrap(fit, 1e5, seed = 1))
pdf(NULL)
timed("Their plot", plot(bootstrap))

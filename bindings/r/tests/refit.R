source("shared/stock.R")

set.seed(1)
fit <- rorqual_fit(fish)
noisy <- replicate(3, simplify = FALSE, {
  values <- fish$index_values
  values[-1] <- values[-1] * exp(rnorm(prod(dim(values[-1])), 0, 0.2))
  list(index_values = values)
})
cold <- lapply(noisy, function(set) rorqual_fit(fish, set = set))

# An update is the fit that a whole search gives, and its tables come when they are asked for.
one <- update(fit, set = noisy[[1]])
stopifnot(near(coef(one), coef(cold[[1]]), 1e-6), identical(coef(one), structure(one$estimates$value, names = one$estimates$name)),
          identical(names(one), names(cold[[1]])), length(one) == length(cold[[1]]), near(one$traj$upper, cold[[1]]$trajectories$upper, 1e-5),
          near(AIC(one), AIC(cold[[1]])), near(with(one, json$objective), cold[[1]]$json$objective),
          identical(capture.output(one), capture.output(cold[[1]])), identical(names(rorqual_figures(one)), names(rorqual_figures(cold[[1]]))),
          identical(as.data.frame(one, table = "indices"), one[["indices"]]), near(coef(update(one, set = noisy[[2]])), coef(cold[[2]]), 1e-6),
          update(rorqual_fit(fish, level = 0.8), set = noisy[[1]])$json$level == 0.8,
          refuses(update(fit, set = list(M = -1)), "M must be"), refuses(update(fit, set = list(tables.sheet = "a")), "has no effect"))
one$note <- "mine"
stopifnot(one$note == "mine", nrow(one$estimates) > 0)

# Analyses do not depend on where its fit started.
stopifnot(identical(rorqual_bootstrap(one, 5, seed = 1)$replicates, rorqual_bootstrap(cold[[1]], 5, seed = 1)$replicates))

# Saving it stores the tables and the model, though nobody has asked for them.
bytes <- serialize(update(fit, set = noisy[[3]]), NULL)
stopifnot(length(grepRaw('"trajectories"', bytes, fixed = TRUE)) == 1, near(unserialize(bytes)$json$objective, cold[[3]]$json$objective),
          near(coef(rorqual_fit(unserialize(bytes))), coef(cold[[3]])))

# Many at once.
many <- rorqual_refit(fit, c(noisy, list(list(M = -1), list())), limits = TRUE)
stopifnot(identical(many$refits$converged, c(TRUE, TRUE, TRUE, FALSE, TRUE)), grepl("M must be", many$refits$failure[[4]]),
          near(many$refits$objective[-4], vapply(c(cold, list(fit)), function(each) each$json$objective, 0)),
          near(subset(many$estimates, set == 2)$upper, cold[[2]]$estimates$upper, 1e-5),
          identical(rorqual_refit(fit, list(low = list(M = 0.15), high = list(M = 0.25)))$refits$set, c("low", "high")),
          warns(rorqual_refit(fit, list(list(M = -1), list(M = 0.2))), "1 of 2 refits failed"),
          refuses(rorqual_refit(fit, noisy[[1]]), "a list of lists"), refuses(rorqual_refit(fit, noisy, out = tempfile()), "not stored"))

# read.csv writes the hyphens of a heading as dots.
stopifnot(identical(coef(fit), coef(rorqual_fit(fit, set = list(index_values = data.frame(fish$index_values))))))

# The state-space model takes back what it simulates.
noisy <- rorqual_fit("noisy-fish")
rows <- simulate(noisy, 1, seed = 1)[[1]]$observations
drawn <- list(catches = list(file = rows[rows$fleet == "catch", -1], missing_years = "zero"), index_values = rows[rows$fleet != "catch", ])
cold <- rorqual_fit("noisy-fish", set = drawn)
stopifnot(nobs(cold) == nobs(noisy), near(coef(update(noisy, set = drawn)), coef(cold), 1e-5))

# A table gives new values to the surveys of a Lowestoft set, which keep their dates.
seen <- noisy$observations[noisy$observations$fleet != "catch", c("fleet", "year", "age", "observed")]
doubled <- update(noisy, set = list(index_values = transform(seen, observed = 2 * observed)))
q <- startsWith(noisy$parameters$name, "q")
stopifnot(any(q), near(doubled$parameters$value[q], 2 * noisy$parameters$value[q], 1e-5), near(doubled$json$objective, noisy$json$objective))

source("shared/stock.R")

# A list gives the advice and the trial of its file.
plan <- list(recruitment = list(curve = "hockey-stick"), projection = list(limit = 350000, target = "Bmsy"),
             options = list(none = list(f = 0), current = list(f = "Fcurrent"), rule = list(f = "Fmsy", trigger = 490000), quota = list(catch = 150000)))
advice <- rorqual_advise(rorqual_fit(fish), 40, seed = 1, set = plan)
stopifnot(identical(as.data.frame(advice), rorqual_advise("fish", 40, seed = 1)$options), near(coef(advice)[["quota.catch[2026]"]], 150000),
          identical(as.data.frame(rorqual_trial(advice, 10, seed = 1)), rorqual_trial("fish", 10, seed = 1)$options),
          refuses(rorqual_advise(fish), "^recruitment is missing"))

varied <- rorqual_trial(advice, 10, seed = 1, vary = list(trial.estimator = c("perfect", "base")))$options
stopifnot(nrow(varied) == 8, identical(varied$final[5:8], rorqual_trial(advice, 10, seed = 1)$options$final))
for (target in list(c(rule.final.mean = 6e5), list(rule.final.mean = 6e5), "rule.final.mean=600000")) {
  stopifnot(near(rorqual_trial(advice, 10, tune = "rule.f", to = target)$options$final[[3]], 6e5, 1e-3))
}
stopifnot(refuses(rorqual_trial(advice, tune = "rule.f"), "go together"), refuses(rorqual_trial(advice, tune = "rule.f", to = 0.05), "needs a name"))

robust <- rorqual_trial("single-stock", 2, vary = list(scenario = "ours-*"), set = list(projection.last_year = 9))
robust$json$figures <- NULL
stopifnot(nrow(robust$robustness) == 20, length(rorqual_figures(robust)$robustness$panels) == 10)

# An assessment holds what its commands give, and can draw it again from its tables.
whole <- suppressWarnings(rorqual_assess("fish", 3, seed = 1, peels = 1, profile = "Fmax"))
stopifnot(identical(as.data.frame(whole)$check[[3]], "Profile of Fmax"), identical(coef(whole), coef(rorqual_fit("fish"))),
          identical(whole$advice_options, suppressWarnings(rorqual_advise("fish", seed = 1))$options))
whole$json$figures <- NULL
stopifnot(all(c("summary", "profile-1-profile", "retro-overlay-SSB", "left-out-scenarios", "advice-risk") %in% names(rorqual_figures(whole))))

# Advice starts from the draws of a stored posterior.
drawn <- suppressWarnings(rorqual_sample("fish", seed = 1, draws = 10, warmup = 20, depth = 3, out = folder <- tempfile()))
stopifnot(identical(suppressWarnings(rorqual_advise("fish", 20, from = folder))$json$start, "posterior"),
          refuses(rorqual_advise("fish", 50, from = folder), "too few for 50"),
          near(c(confint(drawn, "Fmax", level = 0.5)), unname(stats::quantile(drawn$draws$Fmax, c(0.25, 0.75)))))

# The same for whales, whose catches may change by year.
plan <- list(projection = list(limit = 0.54, target = 0.72), cla = list(tuning = 0.72), options = list(
  none = list(catches = list(whaling = 0)), steady = list(catches = list(whaling = 300)),
  rising = list(catches = list(whaling = c(`2026` = 100, `2040` = 900))),
  cla = list(rule = "cla", fleet = "whaling"), pbr = list(rule = "pbr", fleet = "whaling")))
model <- rorqual_model(c(whale, plan))
stopifnot(identical(rorqual_advise(model, 10, seed = 1)$options, rorqual_advise("depleted-whale", 10, seed = 1)$options),
          identical(rorqual_trial(model, 2, seed = 1)$options, rorqual_trial("depleted-whale", 2, seed = 1)$options))
struck <- function(as) rorqual_trial(model, 2, seed = 1, set = list(trial.catastrophe = as(survival = 0.5, chance = 0.2), maturity = as(age50 = 7, age95 = 9)))$options
stopifnot(suppressWarnings(identical(struck(c), struck(list))))
steady <- update(model, set = list(options = list(none = FALSE, rising = FALSE, cla = FALSE, pbr = FALSE)))
stopifnot(near(rorqual_trial(steady, 5, tune = "steady.catches", to = c(steady.final.mean = 0.6))$options$final, 0.6, 1e-3),
          near(rorqual_trial(steady, 5, vary = list(options.steady.catches.whaling = c(50, 100)))$options$mean_catch, c(50, 100)))

library(rorqual)
options(warn = -1)
grDevices::pdf(NULL)
near <- function(a, b, tolerance = 1e-8) isTRUE(all.equal(as.vector(a), as.vector(b), tolerance = tolerance))
warns <- function(code, text) grepl(text, tryCatch({ code; "" }, warning = conditionMessage))

# A list with data frames and matrices is the same model as its file.
folder <- dirname(rorqual_example("fish"))
catches <- read.csv(file.path(folder, "fish-catch.csv"), row.names = 1)
indices <- read.csv(file.path(folder, "fish-indices.csv"), check.names = FALSE)
fish <- rorqual_fit(rorqual_example("fish"))
by_year <- t(as.matrix(read.csv(file.path(folder, "fish-catch.csv"), row.names = 1, check.names = FALSE)))
for (table in list(catches, as.matrix(catches), by_year)) {
  model <- rorqual_model(rorqual_example("fish"), set = list(catches = table, index_values = indices[rev(seq_len(nrow(indices))), ]))
  stopifnot(identical(coef(rorqual_fit(model)), coef(fish)))
}

# The usual questions of a fit.
stopifnot(length(capture.output(print(fish))) < 15, length(capture.output(summary(fish))) > 30,
          identical(as.data.frame(fish), fish$estimates), near(sqrt(diag(vcov(fish))), fish$estimates$se),
          near(AIC(fish), 2 * fish$json$objective + 2 * (4 + 4 + 4)),
          near(residuals(fish)[["cpue 2000"]], log(indices$cpue[[1]] / fitted(fish)[["cpue 2000"]]) / coef(fish)[["sigma.cpue"]]),
          near(confint(fish, "Fmax", level = 0.8),
               coef(fish)[["Fmax"]] * exp(qt(c(0.1, 0.9), 23) * sqrt(25 / 23 * vcov(fish)["Fmax", "Fmax"]) / coef(fish)[["Fmax"]])),
          near(confint(fish, "SSB[last]", method = "profile"), confint(fish, "SSB[last]"), 0.03),
          warns(logLik(rorqual_fit(rorqual_example("area-v"))), "penalised"))
model <- fish$model
stopifnot(near(model$report()$SSB[["2024"]], coef(fish)[["SSB[last]"]]), near(model$report(model$par)$objective, model$fn()),
          identical(rownames(model$he()), names(model$par)))

with_keys <- function(...) rorqual_fit(rorqual_model(rorqual_example("fish"), set = list(...)))
stopifnot(identical(coef(with_keys(M = structure(1:7 / 10, names = 7:1))), coef(with_keys(M = 7:1 / 10))),
          identical(coef(with_keys(M = c(rate = 0.2))), coef(fish)),
          warns(AIC(fish, with_keys(indices.cpue.use = FALSE)), "do not compare"), !warns(AIC(fish, with_keys(M = 0.3)), "."),
          near(confint(fish, "SSB[2024]", 0.8), confint(fish, "SSB[last]", 0.8)), all(confint(rorqual_bootstrap(fish, 50), "SSB[2020]") > 0))

# The names of a vector are ages in any spelling and order, or an error.
refuses <- function(code, text) grepl(text, tryCatch({ code; "" }, error = conditionMessage))
kg <- c(0.2, 0.6, 1.3, 2.2, 3.2, 4.1, 5.4)
for (ages in list(c(1:6, "7+"), paste0("age", 1:7), paste0("X", 1:7))) {
  stopifnot(identical(coef(with_keys(weights = rev(setNames(kg, ages)))), coef(fish)))
}
stopifnot(identical(coef(with_keys(weights = tapply(rev(kg), c("7+", 6:1), mean))), coef(fish)),
          refuses(with_keys(weights = setNames(kg, c(0:5, "6+"))), "ages 1 to 7"),
          refuses(with_keys(maturity = setNames(1:7 / 7, letters[1:7])), "the name 'a'"),
          refuses(with_keys(M = setNames(kg, c(1:6, 6))), "'6' is given twice"),
          refuses(with_keys(`indices.young-survey.selectivity` = c(old = 1, young = 0.5)), "the name 'old'"),
          identical(coef(with_keys(`indices.young-survey.selectivity` = c(age3 = 1, age2 = 0.5))),
                    coef(with_keys(`indices.young-survey.selectivity` = c(0.5, 1)))),
          identical(coef(with_keys(fbar_ages = c(first = 3, last = 5))), coef(fish)))

# Indices in rows without names are numbered, as in frasyr, and a table without a heading loses no year.
plain <- function(index) rorqual_check(list(model = "tuned-vpa", catches = catches, index_values = index, M = 0.2, weights = kg,
                                            maturity = 1))$json$understood
across <- setNames(as.data.frame(unname(t(indices[-1]))), indices$year)
stopifnot(identical(plain(across)$`indices read`, plain(indices)$`indices read`), !is.null(plain(across)$`index 4`),
          refuses(plain(`rownames<-`(unname(as.matrix(indices[-1])), indices$year)), "no heading"))

# Simulated data are those of the bootstrap.
drawn <- simulate(fish, 2, seed = 5)$sim_2$indices
again <- rorqual_fit(rorqual_model(rorqual_example("fish"), set = list(index_values = drawn)))
stopifnot(near(coef(again)[["SSB[last]"]], rorqual_bootstrap(fish, 2, seed = 5)$replicates[["SSB[last]"]][[2]], 1e-5))
whale <- rorqual_fit(rorqual_example("depleted-whale"))
stopifnot(all(simulate(whale)$sim_1$surveys$estimate != whale$surveys$estimate))

# Seeds come from R's generator.
seed_of <- function(seed, ...) { set.seed(seed); rorqual_bootstrap(fish, 5, ...)$json$settings$seed }
stopifnot(seed_of(1) == seed_of(1), seed_of(1) != seed_of(2))

# A relative folder follows the working directory, and keeps its seed.
setwd(tempdir())
stopifnot(seed_of(1, out = "run") == seed_of(2, out = "run"), file.exists(file.path(tempdir(), "run", "report.html")))
for (shard in 1:2) rorqual_bootstrap(fish, 6, seed = 3, shard = paste0(shard, "/2"), out = paste0("shard", shard))
stopifnot(identical(rorqual_merge(c("shard1", "shard2"))$replicates, rorqual_bootstrap(fish, 6, seed = 3)$replicates))
stopifnot(rorqual_fit(rorqual_model(rorqual_example("fish"), set = list(admit.Fmax = c(-Inf, Inf))))$json$converged)

# Every result prints, plots and is a data frame.
area <- rorqual_model(rorqual_example("area-iv"), scenario = "blocks")
crossed <- rorqual_crosstest(fish, 20, c("base", "m-03"), seed = 3)
stopifnot(identical(crossed$replicates$objective[1:20], rorqual_bootstrap(fish, 20, seed = 3)$replicates$objective))
grid <- rorqual_compare(fish, vary = list(f_ratio = "0.5:1.5:2", M = seq(0.1, 0.3, 0.1)), profile = "SSB[last]")
stopifnot(identical(grid$comparison$vary.M, rep(c(0.1, 0.2, 0.3), 2)), !anyNA(grid$comparison$`SSB[last].profile_lower`),
          nrow(rorqual_compare(c(rorqual_example("fish"), rorqual_example("depleted-whale")))$comparison) == 2)
for (result in list(fish, whale, profile(fish, "Fmax"), profile(fish, c("Fmax", "SSB[last]"), points = 5), rorqual_bootstrap(fish, 50),
                    rorqual_sample(fish, draws = 100), rorqual_selftest(fish, 5, inner = 0), rorqual_retro(fish, peels = 2),
                    rorqual_compare(area), rorqual_check(fish), grid, crossed, rorqual_compare(fish, leave_one_out = TRUE),
                    rorqual_compare(fish, vary = list(catch_equation = c("pope", "baranov"))))) {
  stopifnot(length(capture.output(print(result))) < 40, nrow(as.data.frame(result)) > 0, identical(plot(result), result))
}
plot(rorqual_compare(area), c("total", "recruits"), main = "Blocks")

# A model opens itself again, in another process and without its files.
dir.create("copy")
file.copy(Sys.glob(file.path(folder, "fish*")), "copy")
model <- rorqual_model("copy/fish.toml", scenario = "pope")
unlink("copy", recursive = TRUE)
Sys.unsetenv("R_TESTS")  # R CMD check names a start-up file that a worker cannot find from here.
cluster <- parallel::makeCluster(1, master = "127.0.0.1")
stopifnot(identical(parallel::clusterCall(cluster, function(model) model$fn(), model)[[1]], model$fn()),
          identical(unserialize(serialize(model, NULL))$gr(), model$gr()))
parallel::stopCluster(cluster)

# Advice and trials
shortcut <- rorqual_model(rorqual_example("fish"), set = list(projection.start = "fit", trial.estimator = "perfect"))
advice <- rorqual_advise(shortcut, seed = 1)
trial <- rorqual_trial(shortcut, n = 50, tune = "current.f", to = c(current.final.mean = 5e5))
stopifnot(identical(as.data.frame(advice)$option, c("none", "current", "rule", "quota")), advice$json$simulations$run == 1000,
          abs(trial$options$final[[2]] / 5e5 - 1) < 1e-3,
          nrow(rorqual_trial(shortcut, n = 0, vary = list(trial.unreported = c(0, 0.2)))$options) == 8)
plot(advice)
plot(trial, "catch")

source("shared/stock.R")

# Every call takes the choices of rorqual_model, from a file, an open model or a result.
a <- rorqual_fit("fish")
a2 <- rorqual_fit(rorqual_model(rorqual_example("fish"), scenario = "m-03"))
for (other in list(rorqual_fit(rorqual_example("fish"), scenario = "m-03"), rorqual_fit(a, set = list(M = 0.3)), rorqual_fit(update(a, scenario = "m-03")),
                   rorqual_fit(update(a$model, set = c(M = 0.3))), rorqual_fit(fish, set = list(M = 0.3)))) {
  stopifnot(identical(coef(other), coef(a2)))
}
held <- rorqual_fit(a, fix = list(F_last.4 = 0.25))
stopifnot(near(coef(held)[["F_last.4"]], 0.25), length(rorqual_model(a$model, fix = list(F_last.4 = 0.25))$par) == 3,
          near(coef(update(held, set = list(M = 0.3)))[["F_last.4"]], 0.25), identical(coef(update(held, fix = list(F_last.4 = NA))), coef(a)),
          identical(coef(rorqual_fit(update(a2, scenario = "base"))), coef(a)),
          # An update starts from the earlier fit, so its last bits differ.
          near(coef(update(a, scenario = "m-03")), coef(a2), 1e-6), identical(coef(update(a)), coef(a)))
calls <- list(function(...) rorqual_profile(..., of = "Fmax", points = 3), function(...) rorqual_bootstrap(..., n = 3, seed = 1),
              function(...) rorqual_sample(..., draws = 10, warmup = 20, seed = 1), function(...) rorqual_retro(..., peels = 1),
              function(...) rorqual_selftest(..., n = 2, inner = 0, seed = 1), function(...) rorqual_compare(..., leave_one_out = TRUE),
              function(...) rorqual_crosstest(..., n = 2, among = "pope", seed = 1), function(...) rorqual_advise(..., n = 3, seed = 1),
              function(...) rorqual_trial(..., n = 2, seed = 1), rorqual_check)
# The table `reading` gives the paths of files, which a copy has lost.
tables <- function(result) Filter(is.data.frame, unclass(result)[names(result) != "reading"])
open <- rorqual_model("fish", set = list(M = 0.3, fbar_ages = c(2, 4)))
for (call in calls) {
  direct <- call(a, set = list(M = 0.3, fbar_ages = c(2, 4)))
  stopifnot(identical(tables(direct), tables(call(open))), identical(tables(direct), tables(update(call(a), set = list(M = 0.3, fbar_ages = c(2, 4))))))
}

# Fits stand side by side under their own names, each with its own choices.
for (both in list(rorqual_compare(a, a2), rorqual_compare(list(a, a2)), rorqual_compare(list(a = fish, a2 = changed(fish, M = 0.3))),
                  rorqual_compare(a = fish, a2 = a2$model), update(unserialize(serialize(rorqual_compare(a, a2), NULL))))) {
  stopifnot(identical(both$comparison$scenario, c("a", "a2")), near(both$comparison$objective, c(a$json$objective, a2$json$objective)))
}
stopifnot(near(rorqual_compare(a, a2, rank = TRUE)$comparison$aic, AIC(a, a2)$AIC),
          identical(rorqual_compare(a, update(a, scenario = "pope"))$comparison$scenario, c("a", 'update(a, scenario = "pope")')),
          nrow(rorqual_compare(a, a2, vary = list(f_ratio = c(0.9, 1)))$comparison) == 4)

# The observations are 25 years of four indices, and the parameters four Fs, four q and four sigma.
without <- update(a, set = list(indices.cpue.use = FALSE))
stopifnot(nobs(a) == 100, nobs(without) == 75, length(residuals(without)) == 75, nobs(rorqual_fit(whale)) == nrow(whale$surveys$file),
          near(BIC(a), 2 * a$json$objective + 12 * log(100)), warns(BIC(a, without), "do not compare"),
          near(coef(summary(a))[, "Std. Error"], a$estimates$se), identical(rownames(coef(summary(a))), names(coef(a))))

# Limits at any level are the engine's own at that level.
ssb <- predict(a, "SSB", level = 0.9)
stopifnot(identical(predict(a), a$trajectories), near(unlist(predict(a, "SSB", level = 0.95 + 1e-12)[c("lower", "upper")]), unlist(predict(a, "SSB")[c("lower", "upper")])),
          near(confint(a, "SSB[last]", level = 0.9), unlist(ssb[ssb$at == 2024, c("lower", "upper")])),
          near(confint(a, "SSB[2000]", level = 0.9), unlist(ssb[ssb$at == 2000, c("lower", "upper")])),
          refuses(predict(a, newdata = 2030), "rorqual_advise"))
b <- rorqual_bootstrap(a, 50)
stopifnot(identical(coef(b), coef(a)), near(vcov(b)["Fmax", "Fmax"], var(b$replicates$Fmax)), identical(confint(b, 1), confint(b, "F_last.1")),
          near(confint(b, "Fmax", level = 0.9), confint(update(b, level = 0.9), "Fmax")), refuses(confint(b, 99), "numbers up to"),
          refuses(confint(b, "SSB[2000]", level = 0.9), "update"), refuses(coef(rorqual_retro(a, peels = 1)), "as.data.frame"))

# Another level takes the replicates at hand, also those of a merge whose folders are gone.
shards <- file.path(tempdir(), 1:2)
for (i in 1:2) rorqual_bootstrap(a, 20, seed = 3, shard = paste0(i, "/2"), out = shards[[i]], set = list(M = 0.3), fix = list(F_last.4 = 0.25))
merged <- unserialize(serialize(rorqual_merge(shards), NULL))
unlink(shards, recursive = TRUE)
wider <- b
wider$replicates$Fmax <- 2 * b$replicates$Fmax
stopifnot(identical(confint(merged, level = 0.8), confint(rorqual_bootstrap(update(held, set = list(M = 0.3)), 20, seed = 3, level = 0.8))),
          diff(c(confint(wider, "Fmax", level = 0.9))) > 2 * diff(c(confint(b, "Fmax", level = 0.9))))

# A fit that needed a link says so first.
spiked <- fish$index_values
spiked[nrow(spiked), "recruit-survey"] <- spiked[nrow(spiked), "recruit-survey"] / 100
linked <- rorqual_fit(changed(fish, index_values = spiked))
stopifnot(startsWith(linked$json$refitted, "Refitted with"), startsWith(capture.output(linked)[[2]], "Refitted with"))

s <- rorqual_sample(a, draws = 30, chains = 2)
stopifnot(near(coef(s)[["Fmax"]], mean(s$draws$Fmax)))
if (requireNamespace("posterior", quietly = TRUE)) {
  draws <- posterior::as_draws_df(s)
  stopifnot(posterior::nchains(draws) == 2, posterior::niterations(draws) == 30, near(draws$Fmax, s$draws$Fmax),
            near(posterior::summarise_draws(s, "mean")$mean, coef(s)))
}

stopifnot(length(help("rorqual", package = "rorqual")) == 1, grepl("^The rorqual project", format(citation("rorqual"), "text")))

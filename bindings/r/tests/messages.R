source("shared/stock.R")

# Messages name what the user wrote: list elements, rows and arguments.
negative <- fish$catches
negative[2, "1999"] <- -3
missing <- fish$catches
missing[2, "1999"] <- NA
gap <- changed(fish, catches = missing, missing_catch = "zero")
surveys <- whale$surveys$file
surveys$cv[[3]] <- -1
fit <- rorqual_fit(fish)
stopifnot(refuses(rorqual_fit(changed(fish, M = -1)), "^M must be a number"),
          refuses(rorqual_fit(changed(fish, plus_group = "yes")), "^plus_group must be TRUE or FALSE"),
          refuses(rorqual_fit(changed(fish, catches = negative)), "^catches, row 2, column '1999': a catch cannot be negative"),
          refuses(rorqual_fit("fish", set = list(catches = negative)), "^catches, row 2, column '1999'"),
          refuses(rorqual_fit(changed(fish, catches = negative[0, ])), "^catches"),
          refuses(rorqual_fit(changed(whale, surveys = list(file = surveys))), "^surveys.file, row 3, column 'cv'"),
          any(grepl("^catches, row 2, column '1999': the catch is missing", summary(rorqual_fit(gap))$assumed)),
          refuses(rorqual_fit(fit, set = list(unknown = 1)), "^`set`: unknown key 'unknown'"),
          refuses(rorqual_fit(fit, M = 0.3), "goes in 'set'"), refuses(rorqual_fit(fit, fix = 0.3), "`fix` must be a named list"),
          refuses(rorqual_compare(fit, vary = 1:2), "needs a name"), refuses(rorqual_example("none"), "one of area-iv"),
          warns(rorqual_sample(fit, draws = 10, warmup = 20), "Raise .*`draws`"),
          warns(rorqual_fit(fit, peels = 3), "`peels` has no effect here. It is an argument of rorqual_retro"),
          !warns(rorqual_bootstrap(fit, 3), "no effect"), !warns(rorqual_compare(fit, fit), "no effect"),
          warns(logLik(rorqual_fit("area-v", set = list(cv_add = "sdsr = 1"))), "rorqual_compare[(]rank = TRUE[)]"))

# A user's own text is quoted as typed, whatever it looks like.
for (typed in c("--set x=1", "[surveys]", "catches.csv, line 3", "it's --rank", "{ a = [1, inf] }")) {
  odd <- fish$catches
  odd[2, "1999"] <- typed
  said <- tryCatch(rorqual_fit(changed(fish, catches = odd)), error = conditionMessage)
  stopifnot(startsWith(said, "catches, row 2, column '1999'"), grepl(paste0("'", typed, "'"), said, fixed = TRUE),
            startsWith(rorqual_fit(changed(fish, title = typed))$json$text$brief, typed))
}

# No result of a list speaks of a file, a line or a flag, even once it has been saved.
saved <- unserialize(serialize(rorqual_model(gap), NULL))
for (result in list(rorqual_fit(saved), rorqual_check(saved), rorqual_check(whale), rorqual_compare(saved, fit), rorqual_profile(saved, "Fmax"),
                    rorqual_sample(saved, draws = 10, warmup = 20), rorqual_compare(saved, vary = list(M = c(-1, 0.2))),
                    rorqual_fit(saved, set = list(index_values = fish$index_values)))) {
  said <- c(capture.output(print(result), summary(result)), result$json$title)
  if (length(wrong <- grep("[.]toml|[.]csv|lines? [0-9]|--[a-z]", said, value = TRUE))) stop(wrong)
}
stopifnot(grepl("With last_f = list(rule = \"update\").", update(fit, set = list(last_f = list(rule = "update")))$json$text$brief, fixed = TRUE))

# A run of whole numbers is a span, and the row names that subsetting leaves behind are no years.
indices <- fish$index_values
names(indices)[[1]] <- "yr"
stopifnot(identical(coef(fit), coef(rorqual_fit("fish"))), refuses(rorqual_fit(changed(fish, fbar_ages = c(2, 4, 5))), "the first and the last"),
          identical(coef(rorqual_fit(changed(fish, index_values = indices[-1, ]))),
                    coef(rorqual_fit(changed(fish, index_values = `rownames<-`(fish$index_values[-1, ], NULL))))))

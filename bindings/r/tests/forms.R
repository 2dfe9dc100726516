source("shared/stock.R")

fit <- rorqual_fit(fish)
same <- function(...) identical(coef(rorqual_fit(changed(fish, ...))), coef(fit))

# Row numbers that a filter left are no ages.
more <- rbind(fish$catches[1, ], fish$catches)
rownames(more) <- NULL
stopifnot(same(catches = more[-1, ]), refuses(rorqual_fit(changed(fish, catches = more[-1, -1])), "^catches: no column holds the ages"),
          same(catches = `rownames<-`(as.matrix(fish$catches[-1]), fish$catches$age)))

# What reshape() gives, time series and dates.
years <- names(fish$catches)[-1]
long <- reshape(fish$catches, direction = "long", idvar = "age", varying = years, v.names = "catch", timevar = "year", times = as.integer(years))
first <- fish$index_values$year[[1]]
dated <- function(as) replace(fish$index_values, "year", list(as(paste0(fish$index_values$year, "-01-01"))))
stopifnot(same(catches = long), same(catches = reshape(long[c("age", "year", "catch")], direction = "wide", idvar = "age", timevar = "year")),
          same(index_values = ts(fish$index_values[-1], start = first)), same(index_values = dated(as.Date)), same(index_values = dated(as.POSIXct)),
          refuses(same(index_values = ts(fish$index_values[-1], start = first, frequency = 4)), "one value a year"))
caught <- whale$fleets$whaling$catches
series <- modifyList(whale, list(fleets = list(whaling = list(catches = NULL))))
series$fleets$whaling$catches <- ts(caught$catch, start = caught$year[[1]])
stopifnot(identical(coef(rorqual_fit(series)), coef(rorqual_fit(whale))))

# A message quotes a cell as it is.
noted <- fish$index_values
noted[5, 5] <- "see line 12"
stopifnot(refuses(rorqual_check(changed(fish, index_values = noted)), "^index_values, row 5, column 'cpue': 'see line 12'"))

# Nested settings merge key by key, and the later one wins.
advice <- rorqual_advise("fish", n = 0, set = list(projection = list(intermediate = list(catch = 60000))))
next_catch <- function(x, ...) coef(update(x, set = list(...)))[["current.catch[2026]"]]
lower <- update(advice, set = list(projection.intermediate = list(catch = 30000)))
stopifnot(next_catch(advice, projection = list(last_year = 2030)) == next_catch(advice),
          next_catch(lower) > next_catch(advice), next_catch(lower, projection = list(intermediate = list(catch = 60000))) == next_catch(advice))

# No path is kept, in a folder or in an object, and a restored model has its scenarios' files.
home <- tempfile("private")
dir.create(home)
invisible(file.copy(file.path(folder, c("fish.toml", "fish-catch.csv", "fish-indices.csv")), home))
file <- file.path(home, "fish.toml")
invisible(file.copy(file.path(home, "fish-catch.csv"), file.path(home, "other.csv")))
cat("[scenarios.other]\ncatches = \"other.csv\"\n", file = file, append = TRUE)
out <- file.path(home, "out")
kept <- list(rorqual_fit(file, out = out), rorqual_compare(file, rorqual_example("fish-lowestoft")),
             rorqual_check(changed(fish, catches = file.path(home, "fish-catch.csv"))))
stopifnot(refuses(rorqual_bootstrap(file, 2, out = out), "`overwrite = TRUE`"), nrow(rorqual_bootstrap(file, 2, out = out, overwrite = TRUE)$replicates) == 2)
bytes <- serialize(kept, NULL)
unlink(home, recursive = TRUE)
restored <- unserialize(bytes)
stopifnot(!length(grepRaw(basename(home), bytes)), !length(grepRaw(folder, bytes, fixed = TRUE)),
          identical(coef(update(restored[[1]], scenario = "other")), coef(kept[[1]])),
          identical(update(restored[[2]])$comparison$objective, kept[[2]]$comparison$objective), identical(coef(rorqual_fit(restored[[3]])), coef(fit)))

# What was assumed is counted and listed, as warnings are.
assuming <- rorqual_compare("fish", set = list(M = 0.25))
stopifnot(length(summary(assuming)$assumed) == 1, any(grepl("1 assumption", capture.output(print(assuming)))))

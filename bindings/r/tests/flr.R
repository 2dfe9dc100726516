source("shared/stock.R")

# FLR's objects, as readRDS() gives them where FLCore is not installed.
flr <- function(kind, data = methods::getClass("S4")@prototype, ...) {
  attributes(data) <- c(attributes(data), list(...), list(class = structure(kind, package = "FLCore")))
  asS4(data)
}
years <- 1995:2024
quant <- function(values, ages = 1:7, at = years, units = "NA", iter = 1, season = "all") {
  labels <- list(age = ages, year = at, unit = "unique", season = season, area = "unique", iter = seq_len(iter))
  flr("FLQuant", array(values, lengths(labels, use.names = FALSE), labels), units = units)
}
fit <- rorqual_fit(fish)
caught <- as.matrix(fish$catches[-1])
numbers <- rorqual_quant(fit, "stock.n")
stock <- function(...) {
  slots <- list(catch.n = quant(caught, units = "thousands"), catch.wt = quant(fish$weights, units = "kg"), stock.wt = quant(fish$weights, units = "kg"),
                m = quant(0.2), mat = quant(fish$maturity), harvest.spwn = quant(0), m.spwn = quant(0), landings.n = quant(caught),
                discards.n = quant(0), landings.wt = quant(fish$weights), discards.wt = quant(fish$weights / 2), catch = quant(colSums(caught * fish$weights) / 1.02, "all", units = "t"),
                stock.n = quant(numbers$data[numbers$year <= 2024]), harvest = quant(rorqual_quant(fit, "harvest")$data, units = "f"),
                range = c(min = 1, max = 7, plusgroup = 7, minyear = 1995, maxyear = 2024, minfbar = 3, maxfbar = 5))
  do.call(flr, c(list("FLStock"), replace(slots, names(list(...)), list(...))))
}
index <- function(column, ages, timing, class = "FLIndex", rows = "all", type = "number") {
  flr(class, index = quant(fish$index_values[[column]], rows, fish$index_values$year), name = column, type = type,
      range = c(min = ages[[1]], max = ages[[2]], plusgroup = NA, startf = timing / 2, endf = 3 * timing / 2))
}
indices <- flr("FLIndices", list(index("recruit-survey", c(1, 1), 0, rows = 1), index("young-survey", 2:3, 0.25), index("adult-survey", c(4, 7), 0.25),
                                 index("cpue", c(2, 7), 0.5, "FLIndexBiomass")))

# A stock and its indices give the fit of the tables.
keys <- c(fish[c("model", "catch_equation", "last_f")], list(stock = stock(), index_values = indices))
same <- rorqual_fit(keys)
stopifnot(near(same$json$objective, fit$json$objective), near(predict(same, c("SSB", "Fbar"))$value, predict(fit, c("SSB", "Fbar"))$value, 1e-6),
          near(update(same, set = list(stock = stock(m = quant(0.3))))$json$objective, update(fit, set = list(M = 0.3))$json$objective),
          near(rorqual_fit(c(keys, M = 0.3))$json$objective, update(fit, set = list(M = 0.3))$json$objective),
          near(coef(rorqual_fit(changed(fish, catches = flr("FLQuants", list(a = quant(caught / 4), b = quant(3 * caught / 4)))))), coef(fit), 1e-6),
          refuses(rorqual_fit(changed(keys, stock = stock(m = quant(0.2, season = 1:2)))), "m has several seasons"),
          refuses(rorqual_fit(changed(fish, M = quant(rep(2:3 / 10, each = 210), iter = 2))), "M differs among its iterations"),
          refuses(rorqual_fit(changed(keys, index_values = index("cpue", c(2, 7), NA))), "'cpue' has no startf"),
          refuses(rorqual_fit(changed(keys, index_values = index("cpue", c(-1, -1), 0.5))), "any biomass"),
          refuses(rorqual_fit(changed(fish, catches = stock())), "goes under `stock`"),
          grepl("102% to 102% of the catch in weight", summary(rorqual_check(same))$text))

# Surveys at age as matrices, as FLQuants, and as the long frame that FLR makes of those.
at_age <- list(spring = matrix(numbers$data, 7, dimnames = list(age = 1:7, year = unique(numbers$year)))[1:4, 11:30] * exp(sin(1:80) / 5))
at_age$autumn <- at_age$spring[2:3, ] * exp(cos(1:40) / 5)
quants <- flr("FLQuants", lapply(at_age, function(one) quant(one, rownames(one), colnames(one))))
long <- do.call(rbind, Map(function(one, name) {
  data.frame(expand.grid(dimnames(one)), unit = "unique", season = "all", area = "unique", iter = 1, data = c(one), cname = name)
}, at_age, names(at_age)))
fits <- lapply(list(at_age, quants, long), function(given) coef(rorqual_fit(changed(fish, index_values = given, indices = NULL, starts = 2))))
stopifnot("q.autumn-3" %in% names(fits[[1]]), identical(fits[[1]], fits[[2]]), identical(fits[[1]], fits[[3]]))

# Both models trim a survey by its name, in each of those forms, to what the smaller survey gives.
surveys <- flr("FLIndices", Map(function(one, name) {
  flr("FLIndex", index = one, name = name, type = "number", range = c(min = 1, max = 4, plusgroup = NA, startf = 0, endf = 0))
}, list(quant(at_age$spring, 1:4, 2005:2024), quant(at_age$autumn, 2:3, 2005:2024)), names(at_age)))
for (model in list(list(model = "tuned-vpa", last_f = list(rule = "update")), list(model = "state-space"))) {
  objective <- function(...) {
    rorqual_fit(c(model, list(stock = stock(), starts = 1, index_defaults = list(timing = 0), ...)))$json$objective
  }
  smaller <- objective(index_values = list(spring = at_age$spring[1:3, 4:19], autumn = at_age$autumn))
  for (given in list(at_age, long, surveys)) {
    stopifnot(near(objective(index_values = given, indices = list(spring = list(ages = c(1, 3), first_year = 2008, last_year = 2023))), smaller))
  }
}

# An assessed stock repeats the VPA's advice, and its iterations are the simulations.
future <- list(recruitment = list(curve = "hockey-stick"), options = list(half = list(f = 0.15)))
catch <- function(advice) coef(advice)[["half.catch[2026]"]]
own <- rorqual_advise(fit, n = 4, seed = 1, set = future)
spread <- stock(stock.n = quant(outer(numbers$data[numbers$year <= 2024], c(0.8, 1, 1.2)), iter = 3),
                harvest = quant(rorqual_quant(fit, "harvest")$data, units = "f", iter = 3))
several <- rorqual_advise(spread, n = 3, seed = 1, paths = TRUE, set = future)
ssb <- rorqual_quant(several, "ssb")
split <- stock(landings.n = quant(caught * 0.75), discards.n = quant(caught / 4))
stopifnot(near(catch(rorqual_advise(stock(), set = future)), catch(own), 1e-6), near(catch(several), catch(own), 1e-6),
          identical(names(ssb), c("age", "year", "unit", "season", "area", "iter", "data")), near(ssb$data[ssb$year == 2025][c(1, 3)] / ssb$data[ssb$year == 2025][[2]], c(0.8, 1.2)),
          near(coef(rorqual_advise(split, set = future))[["half.landings[2026]"]], 0.75 * catch(own), 1e-6),
          !"half.landings[2026]" %in% names(coef(rorqual_advise(rorqual_model(split, set = future), set = list(stock = stock())))),
          identical(rorqual_quant(fit, "fbar")$data, predict(fit, "Fbar")$value), refuses(rorqual_quant(own, "ssb"), "paths = TRUE"),
          refuses(rorqual_advise(stock(harvest = quant(0.2, units = "hr"))), "must be F"))

# SAM's configuration as the list of loadConf(), with its matrices, factors and empty settings.
file <- file.path(dirname(rorqual_example("noisy-fish")), "noisy", "model.cfg")
lines <- trimws(sub("#.*", "", readLines(file)))
lines <- lines[nzchar(lines)]
conf <- lapply(split(lines, cumsum(startsWith(lines, "$"))), function(one) {
  if (length(one) == 1) return(matrix(NA_integer_, 0, 0))
  cells <- as.matrix(read.table(text = one[-1]))
  if (is.character(cells)) factor(cells) else if (nrow(cells) == 1) c(cells) else cells
})
names(conf) <- substring(grep("^[$]", lines, value = TRUE), 2)
check <- function(sam) rorqual_check(list(model = "state-space", lowestoft = dirname(file), sam = sam))$parameters
stopifnot(is.matrix(conf$keyLogFpar), identical(check(conf), check(file)),
          nrow(check(list(file = file, keyVarF = conf$keyLogFsta))) > nrow(check(file)))

whole <- rorqual_assess(fit, n = 0, peels = 0, profile = "SSB[last]")
stopifnot(all.equal(rorqual_quant(whole, "ssb"), rorqual_quant(fit, "ssb")),
          refuses(rorqual_fit(stock(), flr("FLIndices", list())), "go in one list"))

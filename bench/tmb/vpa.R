# Builds, fits and resamples the I-stock with the TMB model in vpa.cpp. Run from the project's root.
suppressMessages(library(TMB))

AGES <- 45
FIT_AGE <- 30
YEARS <- 1930:2004
AREAS <- c("IV", "IIIE", "VW")

load_template <- function() {
  copy <- file.path("target", "tmb", "vpa.cpp")
  compiled <- dynlib(sub("\\.cpp$", "", copy))
  if (!file.exists(compiled) || file.mtime(compiled) < file.mtime("bench/tmb/vpa.cpp")) {
    dir.create(dirname(copy), showWarnings = FALSE, recursive = TRUE)
    file.copy("bench/tmb/vpa.cpp", copy, overwrite = TRUE)
    compile(copy, flags = "-O2 -march=native", framework = "TMBad", safebounds = FALSE)
  }
  dyn.load(compiled)
}

ms <- function(code) 1000 * system.time(code)[["elapsed"]]
say <- function(name, value) cat(sprintf("%s,%.8g\n", name, value))

# A nation's catches in all three areas, by year and age group up to the oldest age.
read_catch <- function(nation) {
  catch <- matrix(0, length(YEARS), AGES / 3, dimnames = list(YEARS))
  for (area in AREAS) {
    table <- as.matrix(read.csv(sprintf("data/minke/2006/catch-%s-%s.csv", area, nation)))
    rows <- as.character(table[, 1])
    catch[rows, ] <- catch[rows, ] + table[, 1 + seq_len(AGES / 3)]
  }
  catch
}

ageing_matrix <- function(cv) {
  if (cv == 0) return(matrix(0, 0, 0))
  sapply(1:AGES, function(age) diff(pnorm(c(-Inf, seq(1.5, AGES + 0.5)), age, cv * age)))
}

# The parameters that a formulation lacks or fixes.
unused <- function(data) {
  list(logCv = factor(if (data$estimateCv) 1 else NA), fading = factor(c(if (data$siler) 1:2 else c(NA, NA), NA, NA)))
}

tape <- function(data, parameters) {
  obj <- MakeADFun(data, parameters, map = c(unused(data), list(logConcentration = factor(NA), logFreeQ = factor(NA))), DLL = "vpa", silent = TRUE)
  list(obj = obj, data = data, free = names(obj$par) != "lambda")
}

# `bias` is of the commercial fleet, the scientific one and the pairs. `adult_age` gives it for any years of birth.
i_stock <- function(concentration = 12, ageing_cv = 0, bias = c(0, 0, 0), pairs = matrix(0, 0, 2), siler = FALSE, adult_age = NULL) {
  estimated <- identical(ageing_cv, "estimate")
  row <- function(year) year - YEARS[1]
  japan <- read_catch("japan")
  sampled <- YEARS[rowSums(japan) > 0]
  scientific <- as.integer(sampled > 1986)
  first_age <- ifelse(scientific, 1, 16)
  times_sampled <- sapply(YEARS, function(born) sum(sampled - born + 1 >= first_age & sampled - born + 1 <= FIT_AGE))
  surveys <- subset(read.csv("data/minke/2006/abundance.csv"), area %in% AREAS)
  surveyed <- sort(unique(surveys$year))
  data <- list(
    C = unname(japan + read_catch("ussr"))[, rep(seq_len(AGES / 3), each = 3)] / 3,
    stepAges = c(21L, 6L),
    reading = ageing_matrix(if (estimated) 0 else ageing_cv),
    estimateCv = as.integer(estimated), bias = bias, siler = as.integer(siler),
    pairs = pmin(pairs[pairs[, 1] <= AGES, , drop = FALSE], AGES + 1) - 1,
    adult = if (is.null(adult_age)) matrix(0, 0, 0) else outer(YEARS, 1:AGES, function(y, a) pmin(1, pmax(0, a + 1 - adult_age(y - a)))),
    samples = cbind(row(sampled), scientific, first_age - 1, FIT_AGE - 1),
    aged = unname(japan[as.character(sampled), ]),
    surveys = with(surveys, cbind(row(year), match(area, AREAS) - 1, survey == "JARPA", match(year, surveyed) - 1)),
    logEstimate = log(surveys$estimate),
    surveySd = surveys$cv,
    recruitSd = 0.01 + 0.29 * pmin(times_sampled, 15) / 15,
    knots = row(c(1930, 1960, 2000)),
    density = 0L
  )
  size <- sum(tapply(surveys$estimate, surveys$area, mean))
  tape(data, list(
    logM = log(0.06), fading = c(0.01, 0.01, log(3), log(5)), logCv = log(0.07),
    logSurvivors = log(0.06 * size) - 0.06 * pmin(AGES - 1, max(YEARS) - YEARS[-1]),
    logSelectivity = rep(log(0.7), 2),
    logitShare = matrix(0, length(surveyed), length(AREAS) - 1),
    logU = rep(log(concentration), length(AREAS) - 1),
    logA = 0, logK = rep(log(0.35 * size), 3), logGamma = 0, e = rep(0, length(YEARS) - 1),
    logConcentration = log(concentration), logFreeQ = 0, lambda = c(1, 1)
  ))
}

# nlminb on the free parameters; newton = TRUE hands it TMB's exact Hessian.
minimise <- function(model, x, free = model$free, newton = TRUE) {
  full <- function(p) replace(x, free, p)
  kind <- names(x)[free]
  found <- nlminb(
    x[free], function(p) model$obj$fn(full(p)), function(p) model$obj$gr(full(p))[free],
    if (newton) function(p) model$obj$he(full(p))[free, free],
    lower = ifelse(kind == "logGamma", log(0.1), ifelse(kind %in% c("logU", "fading"), 0, -Inf)),
    upper = ifelse(kind == "logSelectivity", 0, ifelse(kind == "logGamma", log(10), Inf)),
    control = list(iter.max = 5000, eval.max = 10000)
  )
  list(x = full(found$par), objective = found$objective)
}

overdispersion <- function(model, predicted) {
  ratio <- sapply(seq_len(nrow(predicted)), function(i) {
    fitted <- predicted[i, ] > 0
    aged <- model$data$aged[i, fitted]
    p <- predicted[i, fitted]
    sum(aged) * sum((aged / sum(aged) - p)^2) / sum(p * (1 - p))
  })
  pmin(1, 1 / tapply(ratio, model$data$samples[, 2], mean))
}

# Alternates minimisation and lambda until they agree.
fit <- function(model, x = model$obj$par, minimiser = minimise) {
  for (round in 1:100) {
    found <- minimiser(model, x)
    lambda <- overdispersion(model, model$obj$report(found$x)$predicted)
    if (max(abs(lambda - x[!model$free])) < 1e-7) break
    x <- replace(found$x, !model$free, lambda)
  }
  found
}

# Restarts along the ridge in K1 and gamma, where the optima lie, until none is better.
best_fit <- function(model) {
  best <- fit(model)
  levels <- which(names(best$x) == "logK")
  early <- c(levels[1], which(names(best$x) == "logSurvivors")[1:11])
  repeat {
    tries <- Map(function(share, gamma) {
      x <- best$x
      x[early] <- x[early] + x[levels[2]] + log(share) - x[levels[1]]
      minimise(model, replace(x, "logGamma", log(gamma)))
    }, c(0.1, 0.06, 0.18, 0.3, 0.42, 0.6), c(0.3, 2, 2, 1, 5, 8))
    lowest <- tries[[which.min(sapply(tries, `[[`, "objective"))]]
    if (lowest$objective > best$objective - 1e-5) return(best)
    best <- fit(model, lowest$x)
  }
}

# One parametric replicate: the model with new age compositions and abundance estimates.
resample <- function(model, x) {
  data <- model$data
  report <- model$obj$report(x)
  for (i in seq_len(nrow(data$aged))) {
    fitted <- report$predicted[i, ] > 0
    n <- sum(data$aged[i, fitted])
    draws <- max(1, round(n * x[!model$free][data$samples[i, 2] + 1]))
    data$aged[i, fitted] <- rmultinom(1, draws, report$predicted[i, fitted]) * n / draws
  }
  parameters <- model$obj$env$parList(x)
  u <- exp(c(parameters$logConcentration, parameters$logU))
  surveys <- data$surveys
  shares <- prop.table(t(matrix(rgamma(length(u) * (max(surveys[, 4]) + 1), u), length(u))), 1)
  data$logEstimate <- log(report$total[surveys[, 1] + 1] * shares[surveys[, c(4, 2)] + 1]) +
    report$logQ * surveys[, 3] + rnorm(nrow(surveys), 0, data$surveySd)
  tape(data, parameters)
}

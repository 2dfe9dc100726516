# Builds and fits the TMB model in vpa.cpp. Compiled objects go to a temporary folder.
suppressMessages(library(TMB))
here <- dirname(normalizePath(sys.frame(1)$ofile))
build <- file.path(dirname(tempdir()), "vpa-peer"); dir.create(build, showWarnings = FALSE)
source_file <- file.path(build, "vpa.cpp")
if (!file.exists(dynlib(file.path(build, "vpa"))) || !identical(readLines(source_file), readLines(file.path(here, "vpa.cpp")))) {
  file.copy(file.path(here, "vpa.cpp"), source_file, overwrite = TRUE, copy.mode = FALSE)
  compile(source_file, flags = "-O2 -march=native", framework = "TMBad", safebounds = FALSE)
}
dyn.load(dynlib(file.path(build, "vpa")))
minke <- function(name) file.path(here, "..", "..", "data", "minke", name)
AGES <- 45

read_catch <- function(names, years) {
  out <- matrix(0, length(years), 18, dimnames = list(years))
  for (name in names) {
    d <- as.matrix(read.csv(minke(name))); d <- d[d[, 1] %in% years, ]
    out[as.character(d[, 1]), ] <- out[as.character(d[, 1]), ] + d[, -1]
  }
  out[, 1:15]
}

ageing_matrix <- function(cv) {
  edges <- c(-Inf, seq(1.5, AGES + 0.5))
  sapply(1:AGES, function(a) diff(pnorm(edges, a, cv * a)))
}

model <- function(removed, aged, abundance, areas, first = 1971, last = 2003, m = 30, sr = FALSE, q = FALSE,
                  cv_add = 0, u1 = 10, smooth = 0, ageing = 0, width = 3, by_age = FALSE, fixed_M = NULL, unaged = c()) {
  start <- if (sr) 1930 else first - m + 1; years <- start:last; row <- function(y) y - start
  C <- read_catch(removed, years)[, rep(1:15, each = 3)] / 3
  obs <- read_catch(aged, years); if (width == 1) obs <- obs[, rep(1:15, each = 3)] / 3
  sampled <- years[rowSums(obs) > 0 & years >= first & !years %in% unaged]; fleet <- as.integer(sampled > 1986)
  comp <- cbind(row(sampled), fleet, ifelse(fleet, 0, 15), m - 1); obs <- obs[as.character(sampled), ]
  s <- read.csv(minke(abundance)); s <- s[s$area %in% areas & s$year <= last, ]; surveyed <- sort(unique(s$year))
  seen <- sapply(years, function(b) { age <- sampled - b + 1; sum(age >= comp[, 3] + 1 & age <= m) })
  sel <- matrix(-1L, AGES, 2); sel[1:21, 1] <- 0L; sel[1:6, 2] <- 1L
  if (sr && width == 1) sel[1, 2] <- 2L
  basis <- if (by_age) sapply(list(c(1, 0, 0, 0), c(0, 1, 1, 0), c(0, 0, 0, 1)), function(v) approx(c(3, 10, 30, 35), v, 1:AGES, rule = 2)$y) else matrix(1, AGES, 1)
  E <- if (ageing > 0) ageing_matrix(ageing) else matrix(0, 0, 0)
  data <- list(C = unname(C), firstFree = as.integer(sr), Mbasis = basis, selIndex = sel, E = E, comp = unname(comp), obs = unname(obs), width = width,
               survey = cbind(row(s$year), match(s$area, areas) - 1, s$survey == "JARPA", match(s$year, surveyed) - 1),
               logEst = log(s$estimate), sd = sqrt(s$cv^2 + cv_add^2), estimateQ = as.integer(q), u1 = u1, smoothSd = smooth,
               sigmaR = if (sr) 0.01 + 0.29 * pmin(seen, 15) / 15 else numeric(0), knot = row(c(1930, 1960, 2000)), density = 0L)
  size <- sum(tapply(s$estimate, s$area, mean)); born <- years[(1 + sr):length(years)]
  par <- list(logM = rep(log(if (is.null(fixed_M)) 0.06 else fixed_M), ncol(basis)),
              logT = log(0.06 * size) - 0.06 * pmin(AGES - 1, last - born), logSel = rep(log(0.7), max(sel) + 1),
              logitP = matrix(0, length(surveyed), length(areas) - 1), logU = rep(log(u1), length(areas) - 1),
              logA = 0, logK = rep(log(0.35 * size), 3), logGamma = 0, eps = rep(0, length(years) - 1), logSpread = rep(0, 4), logFreeQ = 0, lambda = c(1, 1))
  off <- c("logSpread", "logFreeQ", if (!sr) c("logA", "logK", "logGamma", "eps"), if (!is.null(fixed_M)) "logM")
  obj <- MakeADFun(data, par, map = lapply(par[off], function(p) factor(rep(NA, length(p)))), DLL = "vpa", silent = TRUE)
  list(obj = obj, data = data, years = years, free = names(obj$par) != "lambda")
}

# nlminb on the free parameters; newton = TRUE hands it TMB's exact Hessian.
minimise <- function(mod, x, free = mod$free, newton = TRUE) {
  full <- function(p) replace(x, free, p); kind <- names(x)[free]
  lower <- ifelse(kind == "logGamma", log(0.1), ifelse(kind == "logU", 0, -Inf))
  upper <- ifelse(kind == "logSel", 0, ifelse(kind == "logGamma", log(10), Inf))
  r <- nlminb(x[free], function(p) mod$obj$fn(full(p)), function(p) mod$obj$gr(full(p))[free],
              if (newton) function(p) mod$obj$he(full(p))[free, free], lower = lower, upper = upper,
              control = list(iter.max = 5000, eval.max = 10000))
  list(x = full(r$par), nll = r$objective, iterations = r$iterations, message = r$message)
}

overdispersion <- function(mod, rho) {
  d <- mod$data
  ratio <- sapply(seq_len(nrow(rho)), function(i) {
    k <- rho[i, ] > 0; n <- sum(d$obs[i, k]); p <- rho[i, k]
    n * sum((d$obs[i, k] / n - p)^2) / sum(p * (1 - p))
  })
  pmin(1, 1 / tapply(ratio, d$comp[, 2], mean))
}

fit <- function(mod, x = mod$obj$par, newton = TRUE) {
  for (round in 1:100) {
    r <- minimise(mod, x, newton = newton); x <- r$x; report <- mod$obj$report(x)
    lambda <- overdispersion(mod, report$rho)
    if (max(abs(lambda - x[!mod$free])) < 1e-7) break
    x[!mod$free] <- lambda
  }
  c(r, report, list(rounds = round))
}

i_stock <- function(last = 2004, q = TRUE, ...) {
  files <- function(nation) paste0("2006/catch-", c("IIIE", "IV", "VW"), "-", nation, ".csv")
  model(c(files("japan"), files("ussr")), files("japan"), "2006/abundance.csv", c("IV", "IIIE", "VW"), last = last, sr = TRUE, q = q, ...)
}

library(rorqual)
options(warn = -1)
near <- function(a, b, tolerance = 1e-8) isTRUE(all.equal(as.vector(a), as.vector(b), tolerance = tolerance))
refuses <- function(code, text) grepl(text, tryCatch({ code; "" }, error = conditionMessage))
warns <- function(code, text) grepl(text, tryCatch({ code; "" }, warning = conditionMessage))

# The bundled fish and whale, as lists.
folder <- dirname(rorqual_example("fish"))
read <- function(name) read.csv(file.path(folder, name), check.names = FALSE)
fish <- list(
  model = "tuned-vpa", catches = read("fish-catch.csv"), index_values = read("fish-indices.csv"), M = 0.2,
  weights = c(0.2, 0.6, 1.3, 2.2, 3.2, 4.1, 5.4), maturity = c(0, 0.1, 0.5, 0.9, 1, 1, 1), catch_equation = "baranov",
  fbar_ages = 3:5, last_f = list(tied = list(`5` = list(to = 4), `6` = list(to = 4))),
  indices = list(`recruit-survey` = list(ages = 1), `young-survey` = list(ages = 2:3, timing = 0.25),
                 `adult-survey` = list(ages = 4:7, timing = 0.25), cpue = list(ages = 2:7, timing = 0.5, unit = "biomass")))
whale <- list(
  model = "baleen-ii", first_year = 1900, M = 0.04, plus_group = 30, maturity = list(age50 = 6, age95 = 8, form = "by-age"),
  msy_on = "1+", density_dependence = "1+", births = "standard", msyr_max = 0.07,
  fleets = list(whaling = list(catches = read("whale-catch.csv"), taken_from = "1+")), surveys = list(file = read("whale-surveys.csv")))
changed <- function(model, ...) replace(model, names(list(...)), list(...))

# Results in the shape that FLCore's as.FLQuant() takes.

FLR_NAMES <- c(stock.n = "numbers_at_age", harvest = "f_at_age", catch.n = "catch_at_age", ssb = "SSB", fbar = "Fbar", rec = "recruits")

rorqual_quant <- function(x, what, option = NULL) {
  if (!inherits(x, "rorqual_result")) stop("`x` must be a result, such as a fit", call. = FALSE)
  name <- if (what %in% names(FLR_NAMES)) FLR_NAMES[[what]] else what
  quant <- function(age, year, data, iter = 1) {
    data.frame(age = age, year = year, unit = "unique", season = "all", area = "unique", iter = iter, data = data, stringsAsFactors = FALSE)
  }
  of_option <- function(rows) {
    if (is.null(option) && length(unique(rows$option)) == 1) return(rows)
    if (!isTRUE(option %in% rows$option)) stop("`option` must be one of ", toString(unique(rows$option)), call. = FALSE)
    rows[rows$option == option, ]
  }
  table <- x[[name]]
  if (!is.null(x[["options"]])) {
    if (name == "numbers_at_age" && !is.null(table)) {
      rows <- of_option(table)
      return(quant(rows$age, rows$year, rows$numbers))
    }
    if (is.null(x[["paths"]])) stop("this result has not kept its simulations; run it with paths = TRUE", call. = FALSE)
    rows <- of_option(x[["paths"]])
    series <- setdiff(names(rows), c("option", "simulation", "year"))
    if (name == "Fbar") name <- "F"
    if (!name %in% series) stop("`what` must be one of ", toString(series), call. = FALSE)
    return(quant("all", rows$year, rows[[name]], rows$simulation))
  }
  ages <- grep("^age[0-9]+$", names(table), value = TRUE)
  if (length(ages)) return(quant(as.integer(substring(ages, 4)), rep(table$year, each = length(ages)), c(t(table[ages]))))
  series <- x[["trajectories"]]
  series <- series[!grepl("_at_age$", series$quantity), ]
  if (!inherits(x, c("rorqual_fit", "rorqual_assess")) || !name %in% series$quantity) {
    stop("give a fit, advice or a trial. Of a fit, `what` must be one of ",
         toString(c(names(FLR_NAMES)[FLR_NAMES %in% names(x)], unique(series$quantity))), call. = FALSE)
  }
  rows <- series[series$quantity == name, ]
  quant("all", rows$at, rows$value)
}

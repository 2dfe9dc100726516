# Turns FLR's objects and SAM's configuration into plain keys and tables. Any method on an S4 object would load FLCore, so these
# functions read attributes alone.

slot_of <- function(x, name) attr(x, name, exact = TRUE)

is_stock <- function(x) isS4(x) && !is.null(slot_of(x, "stock.n"))

is_index <- function(x) isS4(x) && !is.null(slot_of(x, "index"))

is_quant <- function(x) length(slot_of(x, "dim")) == 6

# The data of an S4 object, with only some attributes.
bare <- function(x, kept) {
  kept <- attributes(x)[intersect(kept, names(attributes(x)))]
  attributes(x) <- NULL
  x <- asS4(x, FALSE, FALSE)
  attributes(x) <- kept
  x
}

# A matrix of ages by years for each iteration, without the years at either end that hold nothing.
iterations <- function(quant, key) {
  quant <- bare(quant, c("dim", "dimnames"))
  several <- c("units", "seasons", "areas")[dim(quant)[3:5] > 1]
  if (length(several)) stop(key, " has several ", several[[1]], "; choose one, or add them up", call. = FALSE)
  if (length(dimnames(quant)[[2]]) == 0) stop(key, " needs its ages and years as dimnames", call. = FALSE)
  if (!c(names(dimnames(quant)), "")[[1]] %in% c("age", "quant", "")) stop(key, " must be by age, not by ", names(dimnames(quant))[[1]], call. = FALSE)
  filled <- which(apply(!is.na(quant), 2, any))
  years <- if (length(filled)) min(filled):max(filled)
  lapply(seq_len(if (length(filled)) dim(quant)[[6]] else 0), function(i) {
    matrix(quant[, years, 1, 1, 1, i], dim(quant)[[1]], dimnames = list(age = dimnames(quant)[[1]], year = dimnames(quant)[[2]][years]))
  })
}

# NULL if it holds nothing.
one_iteration <- function(quant, key) {
  all <- unique(iterations(quant, key))
  if (length(all) > 1) stop(key, " differs among its iterations; choose one with iter(), or give each to rorqual_refit()", call. = FALSE)
  if (length(all)) all[[1]]
}

stock_keys <- function(stock, model) {
  if (is.null(model)) stop("give `model` beside `stock`, such as \"state-space\", \"tuned-vpa\" or \"assessed\"", call. = FALSE)
  assessed <- identical(model, "assessed")
  quant <- function(name) one_iteration(slot_of(stock, name), paste0("the stock's ", name))
  # An assessment's own estimates of the catch may differ among its iterations.
  usual <- function(name) {
    all <- iterations(slot_of(stock, name), paste0("the stock's ", name))
    if (assessed && length(all) > 1) apply(simplify2array(all), 1:2, stats::median) else quant(name)
  }
  unit <- function(name) {
    text <- setdiff(slot_of(slot_of(stock, name), "units"), c(NA, "NA", ""))
    if (length(text)) sub("^(1000|10\\^3|1e\\+?0?3)$", "thousands", sub("^(1000000|10\\^6|1e\\+?0?6)$", "millions", text))
  }
  range <- slot_of(stock, "range")
  if (isTRUE(range[["plusgroup"]] < range[["max"]])) {
    stop("the stock's plusgroup is ", range[["plusgroup"]], ", but it has ages up to ", range[["max"]], "; call setPlusGroup() on it", call. = FALSE)
  }
  total <- iterations(slot_of(stock, "catch"), "the stock's catch")
  total <- if (length(unique(total)) == 1) Filter(function(value) isTRUE(value > 0), structure(as.list(total[[1]]), names = colnames(total[[1]])))
  keys <- list(catches = usual("catch.n"), M = quant("m"), weights = quant("stock.wt"), catch_weights = quant("catch.wt"),
               maturity = quant("mat"), f_before_spawning = quant("harvest.spwn"), m_before_spawning = quant("m.spwn"),
               # What an earlier stock gave must not outlast it in update().
               total_catch = if (length(total)) total else FALSE, landed_share = FALSE, landed_weights = FALSE, discard_weights = FALSE,
               plus_group = isTRUE(range[["plusgroup"]] == range[["max"]]),
               fbar_ages = if (!anyNA(range[c("minfbar", "maxfbar")])) unname(range[c("minfbar", "maxfbar")]),
               units = Filter(length, list(numbers = unit("catch.n"), weight = unit("stock.wt"), biomass = unit("catch"))))
  if (length(unique(c(unit("stock.wt"), unit("catch.wt")))) > 1) {
    stop("the stock's stock.wt is in ", unit("stock.wt"), " and its catch.wt in ", unit("catch.wt"), "; give them one unit", call. = FALSE)
  }
  if (is.null(keys$catches) && !assessed) stop("the stock's catch.n is empty; fill it with landings.n + discards.n", call. = FALSE)
  landed <- usual("landings.n")
  discarded <- usual("discards.n")
  if (!is.null(landed) && any(discarded > 0, na.rm = TRUE)) {
    years <- intersect(colnames(landed), colnames(discarded))
    keys$landed_share <- landed[, years, drop = FALSE] / (landed[, years, drop = FALSE] + discarded[, years, drop = FALSE])
    keys[c("landed_weights", "discard_weights")] <- lapply(c("landings.wt", "discards.wt"), function(name) c(Filter(length, list(quant(name))), FALSE)[[1]])
  }
  if (assessed) {
    if (!all(unit("harvest") == "f")) stop("the stock's harvest must be F, with the units \"f\", not \"", unit("harvest"), "\"", call. = FALSE)
    keys$numbers <- iterations(slot_of(stock, "stock.n"), "the stock's stock.n")
    keys$f <- iterations(slot_of(stock, "harvest"), "the stock's harvest")
    if (!length(keys$numbers) || !length(keys$f)) stop("this stock has no stock.n and harvest, so it has not been assessed; fit a model to it", call. = FALSE)
  }
  Filter(length, keys)
}

# Takes a matrix of ages by years.
survey_rows <- function(values, name) {
  rows <- data.frame(survey = name, year = colnames(values)[col(values)], age = rownames(values)[row(values)], value = c(values), stringsAsFactors = FALSE)
  rows[!is.na(rows$value), c(TRUE, TRUE, !is_whole(values), TRUE)]
}

is_whole <- function(values) nrow(values) == 1 && rownames(values) %in% c("all", "-1")

# A survey's table, and its keys under `indices`. Takes the user's own keys.
survey_of <- function(survey, name, keys) {
  given <- function(key) length(c(keys[["indices"]][[name]][[key]], keys[[paste0("indices.", name, ".", key)]], keys[["index_defaults"]][[key]])) > 0
  key <- paste0("the index '", name, "'")
  values <- if (is_index(survey)) one_iteration(slot_of(survey, "index"), key) else if (is_quant(survey)) one_iteration(survey, key) else survey
  if (is.null(values)) stop(key, " has no values", call. = FALSE)
  if (is.null(rownames(values)) || is.null(colnames(values))) stop(key, " needs its ages and years as dimnames", call. = FALSE)
  if (all(grepl("^[0-9]{4}$", rownames(values)))) values <- t(values)
  if (!is_index(survey)) return(list(table = survey_rows(values, name)))
  range <- slot_of(survey, "range")
  timing <- mean(range[c("startf", "endf")])
  if (is.na(timing) && !given("timing")) stop(key, " has no startf and endf in its range; set them, or give its `timing` under `indices`", call. = FALSE)
  if (any(tolower(slot_of(survey, "type")) == "partial")) stop(key, " is of the type \"partial\", which no model here fits; leave it out", call. = FALSE)
  whole <- is_whole(values)
  ages <- if (whole && !anyNA(range[c("min", "max")])) unname(range[c("min", "max")])
  if (any(ages < 0) && !given("unit") && is.null(keys[["sam"]])) {
    stop(key, " has the ages -1, which stand for any biomass; give its `unit` under `indices`, as \"ssb\" or \"biomass\"", call. = FALSE)
  }
  if (!whole && isTRUE(range["plusgroup"] == range[["max"]])) rownames(values)[[nrow(values)]] <- paste0(range[["max"]], "+")
  biomass <- "FLIndexBiomass" %in% slot_of(survey, "class") || any(tolower(slot_of(survey, "type")) == "biomass")
  list(table = survey_rows(values, name),
       keys = Filter(length, list(timing = if (!is.na(timing)) timing, unit = if (biomass) "biomass", ages = if (all(ages >= 0)) ages)))
}

# Whether it is an FLIndex, or a named list of those, of FLQuants or of matrices.
are_surveys <- function(x) {
  if (is_index(x)) return(TRUE)
  if (typeof(x) != "list" || (!isS4(x) && is.data.frame(x))) return(FALSE)
  x <- bare(x, "names")
  length(x) > 0 && (all(vapply(x, is_index, NA)) ||
    (!is.null(names(x)) && !"file" %in% names(x) && all(vapply(x, function(one) is_quant(one) || length(slot_of(one, "dim")) == 2, NA))))
}

survey_keys <- function(surveys, keys) {
  surveys <- if (is_index(surveys)) list(surveys) else bare(surveys, "names")
  labels <- vapply(seq_along(surveys), function(i) {
    known <- trimws(c(names(surveys)[i], slot_of(surveys[[i]], "name"), paste0("survey", i)))
    known[!is.na(known) & nzchar(known)][[1]]
  }, "")
  if (anyDuplicated(labels)) stop("two indices are called '", labels[duplicated(labels)][[1]], "'", call. = FALSE)
  read <- Map(survey_of, surveys, labels, list(keys))
  own <- structure(lapply(read, function(one) one$keys[setdiff(names(one$keys), names(keys[["index_defaults"]]))]), names = labels)
  Filter(length, list(index_values = unname(lapply(read, `[[`, "table")), indices = Filter(length, own)))
}

# What as.data.frame() makes of an FLR object has columns that tell nothing apart.
long_table <- function(rows, key) {
  if (key == "index_values" && "index" %in% rows[["slot"]]) rows <- rows[rows[["slot"]] == "index", ]
  for (column in intersect(c("slot", "unit", "season", "area", "iter"), names(rows))) {
    if (length(unique(rows[[column]])) > 1) stop(key, " has several values of `", column, "`; choose one", call. = FALSE)
    rows[[column]] <- NULL
  }
  `rownames<-`(rows, NULL)
}

plain_value <- function(x, key) {
  if (is_quant(x)) {
    tables <- if (key %in% c("numbers", "f")) iterations(x, key) else Filter(length, list(one_iteration(x, key)))
    if (!length(tables)) stop(key, " has no values", call. = FALSE)
    first <- tables[[1]]
    if (length(tables) > 1) tables else if (identical(rownames(first), "all")) data.frame(year = colnames(first), value = c(first)) else first
  } else if (is_stock(x)) {
    stop(key, " is an FLStock, which goes under `stock`", call. = FALSE)
  } else if (is_index(x) || (isS4(x) && typeof(x) != "list")) {
    stop(key, " cannot be an ", slot_of(x, "class"), call. = FALSE)
  } else if (!isS4(x) && is.data.frame(x)) {
    if (all(c("year", "data", "iter") %in% names(x))) long_table(x, key) else x
  } else if (typeof(x) == "list" && (isS4(x) || !is.object(x))) {
    x <- bare(x, "names")
    # The catches of several fleets add up.
    if (key == "catches" && all(vapply(x, is_quant, NA))) x <- unname(x)
    x[] <- lapply(seq_along(x), function(i) plain_value(x[[i]], c(names(x)[i], key)[[1]]))
    x
  } else {
    x
  }
}

# A setting of SAM's is numbers or words, in rows if it is a matrix. It is never a table by age and year.
sam_setting <- function(x) {
  cells <- function(values) as.list(if (is.factor(values)) as.character(values) else as.vector(values))
  if (is.matrix(x)) lapply(seq_len(nrow(x) * (ncol(x) > 0)), function(i) cells(x[i, ])) else if (is.character(x) && length(x) == 1) unname(x) else cells(x)
}

# Takes the keys of a model or of `set`, and the kind of model that they go to. The user's own keys override an object's.
plain_keys <- function(keys, model = NULL) {
  as_objects <- isS4(keys[["indices"]]) || any(vapply(keys[["indices"]], is_index, NA))
  if (as_objects && is.null(keys[["index_values"]])) names(keys)[names(keys) == "indices"] <- "index_values"
  if (as_objects && "indices" %in% names(keys)) stop("give the surveys once, under `index_values` or `indices`", call. = FALSE)
  taken <- list()
  if (is_stock(keys[["stock"]])) {
    taken <- stock_keys(keys[["stock"]], c(keys[["model"]], model)[1])
    keys[["stock"]] <- NULL
  }
  if (are_surveys(keys[["index_values"]])) {
    taken <- c(taken, survey_keys(keys[["index_values"]], keys))
    keys[["index_values"]] <- NULL
  }
  if (is.list(keys[["sam"]])) keys[["sam"]] <- lapply(keys[["sam"]], sam_setting)
  dotted <- startsWith(as.character(names(keys)), "sam.")
  keys[dotted] <- lapply(keys[dotted], sam_setting)
  keys <- plain_value(bare(keys, "names"), "")
  for (name in intersect(c("indices", "units"), names(taken))) {
    if (is.list(keys[[name]])) keys[[name]] <- utils::modifyList(taken[[name]], keys[[name]])
  }
  c(keys, taken[setdiff(names(taken), names(Filter(Negate(is.null), keys)))])
}

library(rorqual)
options(warn = -1)
fails <- function(code, text) grepl(text, tryCatch({ code; "" }, error = conditionMessage))

# The lines of the PDF that some code draws, which must not warn.
drawn <- function(code) {
  file <- tempfile()
  grDevices::pdf(file, compress = FALSE, useKerning = FALSE)
  tryCatch(withCallingHandlers(code, warning = function(warned) stop(conditionMessage(warned))), finally = grDevices::dev.off())
  readLines(file, encoding = "latin1")
}
texts <- function(pdf) gsub("\\\\", "", sub("^.* Tm [(](.*)[)] Tj$", "\\1", grep(" Tj$", pdf, value = TRUE)))
pages <- function(pdf) sum(grepl("/Type /Page ", pdf, fixed = TRUE))
# R draws a circle as four curves.
circles <- function(pdf) sum(grepl(" c$", pdf)) / 4

folder <- tempfile()
fish <- rorqual_fit(rorqual_example("fish"), out = folder)
whale <- rorqual_fit(rorqual_example("depleted-whale"))
area <- rorqual_fit(rorqual_example("area-iv"))
retro <- rorqual_retro(fish, peels = 2)

# The figures are the report's, in its order.
reported <- Filter(function(figure) figure$in_report, rorqual_figures(fish))
stopifnot(identical(names(reported), sub("^[0-9]+-(.*)[.]svg$", "\\1", list.files(file.path(folder, "figures")))),
          pages(drawn(plot(fish))) == length(reported))

# They show the data.
stopifnot(circles(drawn(plot(fish, "indices"))) == nrow(fish$indices), circles(drawn(plot(whale, 1))) >= nrow(whale$surveys),
          all(c("IDCR", "JARPA", "commercial", "scientific", "Catch (animals)") %in% texts(drawn(plot(area)))),
          all(c("commercial", "scientific") %in% texts(drawn(plot(area, "selectivity")))),
          "Mature females over capacity" %in% texts(drawn(plot(whale))))
rho <- sprintf("Mohn's rho = %.3f", retro$json$mohns_rho$SSB$rho)
stopifnot(rho %in% texts(drawn(plot(retro, "SSB"))), circles(drawn(plot(retro, "SSB"))) == 2)

# Numbers are written out, also on the caller's scale, and the margin holds them and the label.
for (pdf in list(drawn(plot(fish, "SSB")), drawn(plot(fish, "SSB", ylim = c(0, 5e5))), drawn(plot(fish, "SSB", log = "y")))) {
  starts <- as.numeric(sub("^.* (\\S+) \\S+ Tm .*$", "\\1", grep("Spawning biomass", pdf, value = TRUE)))
  stopifnot("400,000" %in% texts(pdf), !any(grepl("e[+]", texts(pdf))), length(starts) == 1, starts > 10)
}

# The caller's labels, and a single panel in the caller's layout.
stopifnot(all(c("Mine", "Tons") %in% texts(drawn(plot(fish, which = "SSB", main = "Mine", ylab = "Tons")))),
          pages(drawn(plot(area, c("tot", "recruits", "mortality")))) == 1, pages(drawn(plot(retro, c("SSB", "Fbar")))) == 1,
          pages(drawn({ graphics::par(mfrow = c(1, 2)); plot(fish, "SSB"); plot(whale, "K") })) == 1,
          fails(plot(fish, "nothing"), "no figure 'nothing'; there are summary, "))
invisible(drawn({
  before <- graphics::par(c("mfrow", "mar", "cex"))
  plot(fish)
  stopifnot(identical(graphics::par(names(before)), before))
}))

# A result without descriptions gets the same ones.
for (result in list(fish, whale, area, retro, rorqual_profile(fish, "Fmax"), rorqual_bootstrap(fish, 20), rorqual_compare(fish))) {
  saved <- result
  saved$json$figures <- NULL
  stopifnot(is.character(result$json$figures), isTRUE(all.equal(rorqual_figures(saved), rorqual_figures(result))))
}

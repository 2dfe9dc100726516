# Installs vignettes as pages of their text and code, with the index that vignette() reads. It needs base R alone.
install_vignettes <- function(sources, package) {
  if (!length(sources)) return(invisible())
  for (folder in c("doc", "Meta")) dir.create(file.path(package, folder), showWarnings = FALSE)
  name <- sub("[.]Rmd$", "", basename(sources))
  titles <- mapply(write_vignette, sources, file.path(package, "doc", name), USE.NAMES = FALSE)
  file.copy(sources, file.path(package, "doc"))
  index <- data.frame(File = basename(sources), Title = titles, PDF = paste0(name, ".html"), R = paste0(name, ".R"), stringsAsFactors = FALSE)
  index$Depends <- index$Keywords <- rep(list(character()), length(name))
  saveRDS(index, file.path(package, "Meta", "vignette.rds"))
}

# Writes the page and its code, and returns the title.
write_vignette <- function(source, stem) {
  text <- paste(readLines(source, encoding = "UTF-8"), collapse = "\n")
  title <- sub("(?s).*?title: ([^\n]*).*", "\\1", text, perl = TRUE)
  body <- gsub("(?s)^---.*?-->|```[{]r, include = FALSE[}].*?```", "", text, perl = TRUE)
  pieces <- strsplit(body, "\n```[^\n]*", perl = TRUE)[[1]]
  is_code <- seq_along(pieces) %% 2 == 0
  html <- gsub("<", "&lt;", gsub("&", "&amp;", pieces))
  prose <- gsub("\n\n+", "\n<p>", gsub("\n## ([^\n]*)", "\n<h2>\\1</h2>", gsub("`([^`]*)`", "<code>\\1</code>", html), perl = TRUE))
  writeLines(c("<!DOCTYPE html><meta charset=\"utf-8\">", sprintf("<title>%s</title><h1>%s</h1>", title, title),
               ifelse(is_code, paste0("<pre>", html, "</pre>"), prose)), paste0(stem, ".html"), useBytes = TRUE)
  writeLines(pieces[is_code], paste0(stem, ".R"), useBytes = TRUE)
  title
}

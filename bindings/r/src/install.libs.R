libs <- file.path(R_PACKAGE_DIR, paste0("libs", R_ARCH))
dir.create(libs, recursive = TRUE, showWarnings = FALSE)
file.copy(c(Sys.glob(paste0("*", SHLIB_EXT)), Sys.glob("symbols.rds")), libs, overwrite = TRUE)

home <- file.path(R_PACKAGE_DIR, "engine")
up <- function(...) file.path(R_PACKAGE_SOURCE, "..", "..", ...)
is_engine <- function(folder) nzchar(folder) && file.exists(file.path(folder, "lib", "librorqual.so"))
remote <- read.dcf(file.path(R_PACKAGE_SOURCE, "DESCRIPTION"), c("RemoteUrl", "RemoteSha"))[1, ]

unpack <- function(packed) {
  built_for <- readLines(file.path(R_PACKAGE_SOURCE, "tools", "platform"))
  here <- paste(Sys.info()[c("sysname", "machine")], collapse = " ")
  if (built_for != here) stop("this package file carries the engine for ", built_for, ", and this is ", here)
  if (utils::untar(packed, exdir = home) != 0) stop("the engine could not be unpacked")
}

build <- function(checkout) {
  if (system2("bash", shQuote(c(file.path(checkout, "scripts", "build-engine"), home))) != 0) {
    stop("the engine was not built, for the reason above", call. = FALSE)
  }
}

# remotes hands over this folder alone, so the rest of the same commit is fetched again.
fetch <- function(url, commit) {
  if (!nzchar(Sys.which("git"))) stop("rorqual's engine cannot be built without git", call. = FALSE)
  checkout <- tempfile("rorqual")
  dir.create(checkout)
  git <- function(...) system2("git", shQuote(c("-C", checkout, ...))) == 0
  # Not every server gives out a single commit.
  fetched <- git("init", "-q") && (git("fetch", "-q", "--depth", "1", "--", url, commit) || git("fetch", "-q", "--", url, "+refs/*:refs/remotes/all/*"))
  if (!fetched || !git("checkout", "-q", "--detach", commit)) stop("commit ", commit, " could not be fetched from ", url, call. = FALSE)
  checkout
}

# scripts/package adds the engine to the package file. The sources in an archive use the archive's.
packed <- file.path(R_PACKAGE_SOURCE, "tools", "engine.tar.gz")
if (file.exists(packed)) {
  unpack(packed)
} else if (anyNA(remote) && (is_engine(Sys.getenv("RORQUAL_HOME")) || is_engine(up("..")))) {
  message("No engine is built: this copy will use the one that RORQUAL_HOME names.")
} else if (file.exists(up("scripts", "build-engine"))) {
  build(up())
} else if (!anyNA(remote)) {
  build(fetch(remote[["RemoteUrl"]], remote[["RemoteSha"]]))
} else {
  stop("the engine's sources are not here. Use remotes::install_git(URL, subdir = \"bindings/r\"), ",
       "or R CMD INSTALL bindings/r in a checkout", call. = FALSE)
}

# remotes builds no vignettes, and building them would need the engine first. Their text and code are installed without the output.
if (!dir.exists(file.path(R_PACKAGE_SOURCE, "inst", "doc"))) {
  source(file.path(R_PACKAGE_SOURCE, "tools", "vignettes.R"), local = TRUE)
  install_vignettes(Sys.glob(file.path(R_PACKAGE_SOURCE, "vignettes", "*.Rmd")), R_PACKAGE_DIR)
}

# The engine that came with the package, or else that of an unpacked archive.
find_home <- function() {
  launcher <- Sys.which("rorqual")
  homes <- c(system.file("engine", package = "rorqual"), Sys.getenv("RORQUAL_HOME"),
             if (nzchar(launcher)) dirname(dirname(normalizePath(launcher))))
  homes <- homes[nzchar(homes) & file.exists(file.path(homes, "lib", "librorqual.so"))]
  if (!length(homes)) {
    stop("this copy of the package has no engine; install it again with remotes::install_git, or set RORQUAL_HOME ",
         "to the unpacked rorqual archive", call. = FALSE)
  }
  homes[[1]]
}

# The glue calls this when it first needs the library.
library_path <- function() file.path(find_home(), "lib", "librorqual.so")

rorqual_example <- function(name = NULL) {
  files <- list.files(file.path(find_home(), "examples"), "[.]toml$", full.names = TRUE, recursive = TRUE)
  names(files) <- sub("[.]toml$", "", basename(files))
  if (is.null(name)) return(names(files))
  found <- pmatch(name, names(files))
  if (length(found) != 1 || is.na(found)) stop("`name` must be one of ", toString(names(files)), call. = FALSE)
  files[[found]]
}

# Bundled data never stand in for a file or folder of the user's own.
example_or_file <- function(name) {
  if (!any(file.exists(paste0(name, c("", ".toml")))) && name %in% rorqual_example()) rorqual_example(name) else name
}

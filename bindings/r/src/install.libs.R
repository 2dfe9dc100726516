libs <- file.path(R_PACKAGE_DIR, paste0("libs", R_ARCH))
dir.create(libs, recursive = TRUE, showWarnings = FALSE)
file.copy(c(Sys.glob(paste0("*", SHLIB_EXT)), Sys.glob("symbols.rds")), libs, overwrite = TRUE)

# scripts/package adds the engine to the package file.
engine <- file.path(R_PACKAGE_SOURCE, "tools", "engine.tar.gz")
if (file.exists(engine)) {
  built_for <- readLines(file.path(R_PACKAGE_SOURCE, "tools", "platform"))
  here <- paste(Sys.info()[c("sysname", "machine")], collapse = " ")
  if (built_for != here) stop("this package file carries the engine for ", built_for, ", and this is ", here)
  if (utils::untar(engine, exdir = file.path(R_PACKAGE_DIR, "engine")) != 0) stop("the engine could not be unpacked")
}

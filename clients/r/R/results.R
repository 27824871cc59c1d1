sablefish_status <- function(run) {
  read_run(run)
  read_results(file.path(run, "status.csv"), c("quantity", "model", "unit"))
}

sablefish_draws <- function(run, model = NULL) {
  need_packages("arrow", "posterior")
  models <- read_run(run)$models
  chosen <- if (is.null(model)) which.max(models$weight) else match(model, models$name)
  if (length(chosen) != 1 || is.na(chosen)) stop("Name one of this run's models: ", toString(models$name), ".", call. = FALSE)
  if (models$mode_only[chosen]) stop(models$name[chosen], " was fitted at the mode only, so it has no draws.", call. = FALSE)

  folder <- file.path(run, models$folder[chosen])
  if (!jsonlite::read_json(file.path(folder, "fit.json"))$converged) warn_unconverged(folder)
  posterior::as_draws_df(read_parquet(file.path(folder, "draws.parquet")))
}

sablefish_fits <- function(run) {
  read_run(run)
  read_results(file.path(run, "tables", "fitted.csv"), c("model", "source", "fleet", "sex", "unit"))
}

sablefish_residuals <- function(run) {
  sablefish_fits(run)[c("model", "source", "fleet", "year", "sex", "class", "residual", "std_residual")]
}

sablefish_performance <- function(simulation) {
  if (file.exists(file.path(simulation, "run.json"))) simulation <- file.path(simulation, "simulation")
  if (!read_manifest(file.path(simulation, "simulation.json"))$converged) warn_unconverged(simulation)
  read_results(file.path(simulation, "statistics.csv"), c("procedure", "model", "scope", "window", "statistic"))
}

read_run <- function(run) read_manifest(file.path(run, "run.json"))

read_manifest <- function(path, newest = 2) {
  if (!file.exists(path)) stop("There are no results here: ", path, " does not exist.", call. = FALSE)
  manifest <- jsonlite::read_json(path, simplifyVector = TRUE)
  if (manifest$format > newest) stop(path, " was written by a later version. Upgrade this package.", call. = FALSE)
  if (manifest$state != "finished") stop(dirname(path), " is not finished: its state is ", manifest$state, ".", call. = FALSE)
  manifest
}

# Columns of names stay text, even if a fleet is called 1 or NA.
read_results <- function(path, text) {
  table <- utils::read.csv(path, colClasses = "character", na.strings = character(), check.names = FALSE, encoding = "UTF-8")
  for (column in names(table)) {
    cells <- table[[column]]
    table[[column]] <- if (column %in% text) {
      # The apostrophe only kept a spreadsheet from running the name.
      sub("^'( *[-=+@\t\r])", "\\1", cells)
    } else if (any(cells %in% c("true", "false"))) {
      as.logical(cells)
    } else {
      as.numeric(replace(cells, cells %in% c("", "NA"), NA))
    }
  }
  if (!all(table[["converged"]])) warn_unconverged(path)
  table
}

# A mapped file could not be replaced on Windows while R holds it.
read_parquet <- function(path) as.data.frame(arrow::read_parquet(path, mmap = FALSE))

need_packages <- function(...) {
  for (package in c(...)) {
    if (!requireNamespace(package, quietly = TRUE)) stop("Reading draws needs the package '", package, "'.", call. = FALSE)
  }
}

warn_unconverged <- function(path) warning(path, " does not rest on converged draws alone.", call. = FALSE)

sablefish_command <- function(command, ...) {
  executable <- path.expand(getOption("sablefish.command", Sys.getenv("SABLEFISH_COMMAND", "sablefish")))
  if (!nzchar(Sys.which(executable[1]))) {
    stop("Cannot find '", executable[1], "'. Give its path with options(sablefish.command = ...).", call. = FALSE)
  }

  # processx uses no shell, so spaces and quotes in a path need no care, and an interrupt ends the command.
  result <- processx::run(
    executable[1], c(executable[-1], command, as_arguments(list(...))),
    error_on_status = FALSE, encoding = "UTF-8", cleanup_tree = TRUE, windows_hide_window = TRUE,
    stderr_line_callback = function(line, process) message(line)
  )
  if (identical(result$status, 3L)) {
    warning("NOT CONVERGED. The results are written, but do not rely on them.", call. = FALSE)
  } else if (!identical(result$status, 0L)) {
    lines <- strsplit(result$stderr, "\r?\n")[[1]]
    stop("sablefish ", command, " failed: ", paste(utils::tail(lines, 3), collapse = "\n"), call. = FALSE)
  }
  invisible(result$stdout)
}

sablefish_run <- function(config, out, ...) {
  sablefish_command("run", path.expand(config), out = out, ...)
  invisible(out)
}

sablefish_simulate <- function(run, out = NULL, ...) {
  if (is.null(out)) out <- file.path(run, simulation_kind(list(...)))
  sablefish_command("simulate", path.expand(run), out = out, ...)
  sablefish_performance(out)
}

# Each kind has its own folder in a run, as it has on the command line.
simulation_kind <- function(options) {
  if (isTRUE(options[["tune"]])) return("tuning")
  if (isTRUE(options[["decision_table"]])) return("decisions")
  if (length(options[["scenarios"]]) > 0) "scenarios" else "simulation"
}

sablefish_advise <- function(config, procedure = NULL, ...) {
  jsonlite::fromJSON(sablefish_command("advise", path.expand(config), procedure = procedure, format = "json", ...))
}

# last_year = 2020 becomes --last-year 2020, TRUE a bare flag, and a vector a list with commas.
as_arguments <- function(values) {
  names <- if (is.null(names(values))) character(length(values)) else names(values)
  unlist(Map(function(name, value) {
    if (is.null(value) || isFALSE(value)) return(character())
    flag <- paste0("--", chartr("_", "-", name))
    if (isTRUE(value)) return(flag)
    # as.character would write 100000 as 1e+05.
    text <- if (is.numeric(value)) sprintf("%.17g", value) else as.character(value)
    if (name == "previous_tac" && length(value) > 1) text <- paste0(names(value), "=", text)
    if (name %in% c("out", "data", "config", "reuse", "against", "run")) text <- path.expand(text)
    if (nzchar(name)) c(flag, paste(text, collapse = ",")) else text
  }, names, values), use.names = FALSE)
}

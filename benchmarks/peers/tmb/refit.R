# Fits the operating model in TMB with nlminb to the data of some years of a closed loop, each from a given start.
# Usage: Rscript refit.R MODEL OUT.csv FOLDER...
# MODEL is one of REFERENCE_MODELS. Each folder has the data tables, and start.csv with a name and a value for each parameter.

arguments <- commandArgs(trailingOnly = TRUE)
PEERS <- dirname(dirname(normalizePath(sub("--file=", "", grep("--file=", commandArgs(), value = TRUE, fixed = TRUE), fixed = TRUE))))
for (file in c("R/cache.R", "R/inputs.R", "tmb/driver.R")) source(file.path(PEERS, file))
if (!requireNamespace("TMB", quietly = TRUE)) quit(status = 4)
load_tmb()

processor_seconds <- function(expression) sum(system.time(expression, gcFirst = FALSE)[c("user.self", "sys.self")])

# Reading and binning the data, which is R's work and not TMB's, is not timed.
fit_year <- function(dir) {
  inputs <- model_inputs(dir, REFERENCE_MODELS[[arguments[1]]])
  given <- read.csv(file.path(dir, "start.csv"))
  start <- given$value[match(inputs$names, given$name)]
  stopifnot(length(start) == nrow(given), !anyNA(start))

  taping <- processor_seconds(model <- tmb_model(inputs))
  search <- processor_seconds(
    fit <- suppressWarnings(nlminb(start, model$fn, model$gr, control = list(iter.max = 5000, eval.max = 10000))))

  # Where nlminb stops short, Newton steps show the optimum that it was bound for.
  x <- fit$par
  curvature <- model$he(x)
  for (i in 1:5) x <- x - solve(curvature, drop(model$gr(x)))
  data.frame(objective = fit$objective, optimum = model$fn(x), iterations = fit$iterations, taping_seconds = taping, search_seconds = search)
}

write.csv(format(do.call(rbind, lapply(arguments[-(1:2)], fit_year)), digits = 15, trim = TRUE), arguments[2], row.names = FALSE, quote = FALSE)

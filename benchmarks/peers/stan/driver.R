# Builds the Stan model with CmdStan (found through the CMDSTAN variable) and runs it. Needs ../R/cache.R.

STAN_MAKE_FLAGS <- c("STAN_NO_RANGE_CHECKS=true", "STANCFLAGS=--O1")

build_stan <- function() {
  home <- Sys.getenv("CMDSTAN")
  if (!file.exists(file.path(home, "makefile"))) stop("Set CMDSTAN to a CmdStan folder: see benchmarks/README.md.", call. = FALSE)
  dir <- cached_build(file.path(PEERS, "stan", "sabom.stan"), paste("stan", cmdstan_version()), "sabom", function() {
    run("make", c("-C", shQuote(home), STAN_MAKE_FLAGS, shQuote(file.path(getwd(), "sabom"))))
  })
  file.path(dir, "sabom")
}

cmdstan_version <- function() {
  sub(".*:= *", "", grep("^CMDSTAN_VERSION", readLines(file.path(Sys.getenv("CMDSTAN"), "makefile")), value = TRUE))
}

STAN_SCALARS <- c("coordinates", "A", "sigma_R", "sigma_F", "sigma_q", "tau_floor", "M_ratio", "B0_weight", "B0_min")

stan_json <- function(values) {
  scalar <- names(values) %in% STAN_SCALARS | startsWith(names(values), "n_")
  values[scalar] <- lapply(values[scalar], jsonlite::unbox)
  path <- tempfile(fileext = ".json")
  jsonlite::write_json(values, path, digits = I(17))
  path
}

stan_point <- function(x, inputs) stan_json(list(u = unname(x)))

stan_data <- function(inputs) {
  unbent <- list(n_bend = 0, bend_at = integer(), bend_knee = numeric(), bend_rate = numeric())
  stan_json(modifyList(unbent, inputs$data))
}

run_stan <- function(program, inputs, method, extra = character()) {
  output <- tempfile(fileext = ".csv")
  run(program, c(method, "data", paste0("file=", stan_data(inputs)), extra,
                 "output", paste0("file=", output), "sig_figs=17"))
  lines <- readLines(output)
  unlink(output)
  seconds <- function(phase) as.numeric(sub(".*?([0-9.e+-]+) seconds.*", "\\1", grep(phase, lines, value = TRUE, fixed = TRUE)))
  list(rows = as.matrix(read.csv(text = lines[!startsWith(lines, "#")])),
       warmup_seconds = seconds("(Warm-up)"), sampling_seconds = seconds("(Sampling)"))
}

stan_objective <- function(program, inputs, x) {
  row <- run_stan(program, inputs, c("log_prob", paste0("constrained_params=", stan_point(x, inputs))))$rows[1, ]
  list(objective = -row[[1]], gradient = -unname(row[-1]))
}

# Seconds for one gradient: one leapfrog step of plain HMC with a unit metric and a tiny step.
stan_gradient_seconds <- function(program, inputs, x, steps = 500, iterations = 4) {
  fit <- run_stan(program, inputs, c("sample num_warmup=0", paste0("num_samples=", iterations), "adapt engaged=0",
                                     "algorithm=hmc engine=static", sprintf("int_time=%.12f", (steps + 0.5) * 1e-7),
                                     "metric=unit_e stepsize=1e-7"), paste0("init=", stan_point(x, inputs)))
  fit$sampling_seconds / (iterations * (steps + 1))
}

# NUTS from over-dispersed starts: normal about the mode, with twice its standard errors.
# metric "diag": Stan's default adaptation. metric "dense": fixed at `inverse_metric`; only the step size adapts.
stan_sample <- function(program, inputs, mode, covariance, metric, inverse_metric = covariance,
                        chains = 4, warmup = 1000, draws = 1000, delta = 0.8, seed = 1, cores = 2) {
  set.seed(seed)
  starts <- mode + 2 * t(chol(covariance)) %*% matrix(rnorm(length(mode) * chains), ncol = chains)
  tuning <- switch(metric,
    diag = "algorithm=hmc metric=diag_e",
    dense = c(paste0("term_buffer=", warmup), "init_buffer=0 window=0 algorithm=hmc metric=dense_e stepsize=0.1",
                paste0("metric_file=", stan_json(list(inv_metric = inverse_metric)))))
  fits <- parallel::mclapply(seq_len(chains), mc.cores = cores, mc.preschedule = FALSE, function(chain) {
    run_stan(program, inputs,
             c("sample", paste0("num_warmup=", warmup), paste0("num_samples=", draws), "adapt", paste0("delta=", delta), tuning),
             c(paste0("id=", chain), "random", paste0("seed=", seed), paste0("init=", stan_point(starts[, chain], inputs))))
  })
  for (fit in fits) if (inherits(fit, "try-error")) stop(fit, call. = FALSE)
  rows <- do.call(rbind, lapply(fits, `[[`, "rows"))
  own <- endsWith(colnames(rows), "__")
  list(points = unname(rows[, !own]), sampler = rows[, own], chains = chains,
       warmup_seconds = sum(vapply(fits, `[[`, 0, "warmup_seconds")),
       sampling_seconds = sum(vapply(fits, `[[`, 0, "sampling_seconds")))
}

# `points` are the fit's draws in levels, so that runs in any coordinates are judged on the same quantities.
sampling_summary <- function(fit, points, names) {
  by_parameter <- function(statistic) apply(points, 2, function(x) statistic(matrix(x, ncol = fit$chains)))
  ess <- by_parameter(posterior::ess_bulk)
  leapfrogs <- sum(fit$sampler[, "n_leapfrog__"])
  list(chains = fit$chains, draws = nrow(points), max_rhat = max(by_parameter(posterior::rhat)),
       min_bulk_ess = min(ess), slowest_parameter = names[which.min(ess)],
       min_tail_ess = min(by_parameter(posterior::ess_tail)), divergences = sum(fit$sampler[, "divergent__"]),
       step_size = mean(fit$sampler[, "stepsize__"]), leapfrogs_per_draw = leapfrogs / nrow(points),
       warmup_seconds = fit$warmup_seconds, sampling_seconds = fit$sampling_seconds,
       min_ess_per_1000_gradients = 1000 * min(ess) / leapfrogs,
       min_ess_per_sampling_second = min(ess) / fit$sampling_seconds,
       min_ess_per_second = min(ess) / (fit$warmup_seconds + fit$sampling_seconds))
}

sablefish_export <- function(run, out = file.path(run, "export"), ...) {
  sablefish_command("export", path.expand(run), out = out, ...)
  invisible(out)
}

sablefish_state <- function(export, tables = NULL) {
  need_packages("arrow")
  if (file.exists(file.path(export, "run.json"))) export <- file.path(export, "export")
  manifest <- read_manifest(file.path(export, "export.json"), newest = 1)
  if (is.null(tables)) tables <- names(manifest$tables)
  absent <- setdiff(tables, names(manifest$tables))
  if (length(absent) > 0) stop("This export has no table ", toString(absent), ". It has: ", toString(names(manifest$tables)), ".", call. = FALSE)
  for (text in manifest$warnings) warning(text, call. = FALSE)
  sapply(tables, function(table) read_parquet(file.path(export, paste0(table, ".parquet"))), simplify = FALSE)
}

sablefish_openmse <- function(export) {
  state <- sablefish_state(export, c("draws", "numbers", "biology"))
  if ("area" %in% names(state$numbers)) stop("Assess2OM takes a stock of one area.", call. = FALSE)
  if (diff(range(state$draws$weight)) > 1e-12) {
    stop("openMSE weighs every draw alike, and these have their models' weights. Export with `draws = N`.", call. = FALSE)
  }
  state <- c(state, suppressWarnings(sablefish_state(export, c("stock", "fishing", "selectivity"))))
  stock <- state$stock
  relation <- c(beverton_holt = 1, mean = 1, ricker = 2)[unique(stock$curve)]
  if (anyNA(relation) || length(unique(relation)) > 1) {
    stop("Assess2OM takes one recruitment curve, Beverton-Holt or Ricker, and these draws have: ", toString(unique(stock$curve)), ".", call. = FALSE)
  }

  by_draw <- lapply(state[c("numbers", "biology", "fishing", "selectivity", "stock")], function(table) split(table, table$draw))
  sims <- lapply(seq_len(nrow(stock)), function(i) do.call(one_sex_from_age_0, lapply(by_draw, `[[`, i)))
  if (length(unique(lapply(sims, function(sim) dimnames(sim$naa)))) > 1) {
    stop("The models differ in their ages or years, and Assess2OM takes one shape.", call. = FALSE)
  }
  arrays <- sapply(names(sims[[1]]), function(name) aperm(simplify2array(lapply(sims, `[[`, name)), c(3, 1, 2)), simplify = FALSE)

  # With no curve, recruitment is all but constant, at its mean.
  has_curve <- stock$curve != "mean"
  c(arrays, list(
    CurrentYr = max(state$fishing$year),
    h = ifelse(has_curve, stock$h, 0.999),
    R0 = 1000 * stock$R0_millions * ifelse(has_curve, 1, stock$mean_strength),
    phi0 = stock$B0_t / (1000 * stock$R0_millions),
    SRrel = unname(relation[1]),
    Perr = stock$sigma_R,
    AC = stock$rho_R,
    spawn_time_frac = stock$spawning_time[1]
  ))
}

# One draw as matrices of age by year, in thousands of fish. The sexes are merged so as to keep their survivors and their biomass.
one_sex_from_age_0 <- function(numbers, biology, fishing, selectivity, stock) {
  years <- sort(unique(fishing$year))
  ages <- sort(unique(numbers$age))
  cells <- sum(numbers$year == years[1])
  # A row holds from its year until the next.
  by_year <- function(table, column) {
    matrix(table[[column]], cells)[, findInterval(years, unique(table$from_year)), drop = FALSE]
  }

  with_next <- matrix(1000 * numbers$numbers_millions, cells)
  n <- with_next[, seq_along(years), drop = FALSE]
  m <- by_year(biology, "M")
  f <- Reduce(`+`, lapply(split(fishing, fishing$fleet), function(fleet) {
    sweep(by_year(selectivity[selectivity$fleet == fleet$fleet[1], ], "deaths"), 2, fleet$F, `*`)
  }))
  # A pulse takes that share of the fish.
  if (stock$removal == "pulse") f <- -log(1 - pmin(f, 0.999))

  age <- numbers$age[seq_len(cells)]
  mean_of <- function(x) rowsum(n * x, age) / rowsum(n, age)
  weight <- mean_of(by_year(biology, "weight_kg"))
  fecundity <- mean_of(by_year(biology, "fecundity_kg"))
  mean_m <- -log(mean_of(exp(-m)))
  per_kg <- ifelse(weight > 0, fecundity / weight, 0)
  merged <- list(
    naa = rowsum(n, age),
    faa = pmax(-log(mean_of(exp(-m - f))) - mean_m, 0),
    waa = weight,
    Maa = mean_m,
    fecaa = fecundity,
    Mataa = if (anyNA(biology$maturity)) sweep(per_kg, 2, apply(per_kg, 2, max), `/`) else {
      utils::tail(by_year(biology, "maturity"), length(ages))
    },
    laa = if (anyNA(biology$length_cm)) (1e5 * weight)^(1 / 3) else mean_of(by_year(biology, "length_cm"))
  )

  # Fish too young for the model are its later recruits, which neither die nor weigh anything.
  young <- seq_len(ages[1]) - 1
  recruits <- colSums(with_next[age == ages[1], , drop = FALSE])
  later <- outer(ages[1] - young, seq_along(years), `+`)
  before <- function(value) matrix(value, length(young), length(years))
  sapply(names(merged), function(name) {
    added <- switch(name, naa = recruits[pmin(later, length(recruits))], Maa = 1e-10, 0)
    all <- rbind(if (length(young) > 0) before(added), merged[[name]])
    dimnames(all) <- list(c(young, ages), years)
    all
  }, simplify = FALSE)
}

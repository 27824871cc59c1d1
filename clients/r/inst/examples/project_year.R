# A year of the closed loop, from the tables of sablefish_state(), where the removal is Baranov's.
# One draw of a Beverton-Holt stock lands `limit_t` in the year after its last. `luck` is its year class, with a mean of 1.
project <- function(state, draw, limit_t, luck = 1) {
  own <- lapply(state, function(table) table[table$draw == draw, ])
  stock <- own$stock
  next_year <- max(own$years$year)
  fish <- subset(own$numbers, year == next_year)
  biology <- subset(own$biology, from_year == next_year)
  gear <- subset(own$selectivity, from_year == next_year)
  by_fishery <- function(column) sapply(own$shares$fleet, function(name) gear[[column]][gear$fleet == name])

  # Recruits replace the first age, with the same ratio of the sexes. Thousands of fish times kg are tonnes.
  n <- 1000 * fish$numbers_millions
  parents <- if (stock$recruitment_lag == 0) sum(n * biology$fecundity_kg) else {
    own$years$spawning_biomass_t[own$years$year == next_year - stock$recruitment_lag]
  }
  s <- parents + stock$added_to_spawners_t
  curve <- 4 * stock$h * 1000 * stock$R0_millions * s / (stock$B0_t * (1 - stock$h) + (5 * stock$h - 1) * s)
  first <- fish$age == min(fish$age)
  n[first] <- luck * stock$next_strength * curve * n[first] / sum(n[first])

  # Each fishery's F is raised until it lands its share.
  target <- limit_t * own$shares$share
  f <- 0.01 * (target > 0)
  for (pass in 1:200) {
    z <- biology$M + drop(by_fishery("deaths") %*% f)
    landings <- f * colSums(n * (1 - exp(-z)) / z * by_fishery("landed_kg"))
    f <- ifelse(target > 0, f * target / landings, 0)
  }

  # Survivors are a year older, and the last age is a plus group.
  older <- pmin(fish$age + 1, max(fish$age))
  list(
    F = setNames(f, own$shares$fleet),
    recruits_millions = sum(n[first]) / 1000,
    spawning_biomass_t = sum(n * exp(-stock$spawning_time * z) * biology$fecundity_kg),
    next_numbers = aggregate(list(numbers_millions = n * exp(-z) / 1000), list(age = older, sex = fish$sex), sum)
  )
}

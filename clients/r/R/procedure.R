sablefish_procedure <- function(rule) {
  input <- file("stdin", open = "r")
  on.exit(close(input))
  while (length(line <- readLines(input, n = 1, encoding = "UTF-8")) == 1) {
    answer <- tryCatch(answer_question(rule, jsonlite::parse_json(line)), error = function(e) list(error = conditionMessage(e)))
    # Seventeen digits carry a double exactly.
    writeLines(jsonlite::toJSON(answer, auto_unbox = TRUE, digits = I(17), na = "null", null = "null"), useBytes = TRUE)
    flush(stdout())
  }
}

# Data frames, with a row for each class of a sample.
fleet_tables <- function(question, numbers) {
  column <- function(rows, name) lapply(rows, `[[`, name)
  text <- function(rows, name) as.character(unlist(column(rows, name)))
  samples <- function(rows, class) {
    each <- lengths(column(rows, "classes"))
    table <- data.frame(
      year = rep(numbers(column(rows, "year")), each), fleet = rep(text(rows, "fleet"), each), sex = rep(text(rows, "sex"), each),
      sample_size = rep(numbers(column(rows, "sample_size")), each))
    table[[class]] <- as.numeric(unlist(column(rows, "classes")))
    table$proportion <- as.numeric(unlist(column(rows, "proportions")))
    table
  }
  rows <- question$catches
  catches <- data.frame(
    year = numbers(column(rows, "year")), fleet = text(rows, "fleet"),
    landed_t = numbers(column(rows, "landed_t")), released_t = numbers(column(rows, "released_t")))
  list(catches, samples(question$ages, "age"), samples(question$lengths, "length_cm"))
}

answer_question <- function(rule, question) {
  if (question$protocol > 2) stop("this package speaks versions 1 and 2 of the protocol; upgrade it")
  numbers <- function(values) vapply(values, function(value) if (is.null(value)) NA_real_ else as.numeric(value), numeric(1))
  data <- list(
    year = question$year,
    years = question$first_year:(question$year - 1),
    landings_t = lapply(question$landings_t, numbers),
    indices = lapply(question$indices, numbers),
    previous_limits_t = numbers(question$previous_limits_t),
    state = if (!is.null(question$state)) unserialize(jsonlite::base64_dec(question$state))
  )

  if (question$protocol == 2) data[c("catches", "ages", "lengths")] <- fleet_tables(question, numbers)

  # Standard output is for answers alone.
  sink(stderr())
  result <- tryCatch(rule(data), finally = sink())
  if (!is.list(result)) result <- list(limits_t = result)
  limits <- result$limits_t
  regions <- names(data$landings_t)
  if (!is.numeric(limits) || length(limits) != length(regions)) stop("the rule must return one number for each region: ", toString(regions))
  if (is.null(names(limits)) || length(regions) == 1) names(limits) <- regions
  list(
    year = question$year,
    limits_t = as.list(limits),
    state = if (!is.null(result$state)) jsonlite::base64_enc(serialize(result$state, NULL))
  )
}

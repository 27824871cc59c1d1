\name{sablefish_procedure}
\alias{sablefish_procedure}
\title{Write a harvest procedure in R}
\description{Call it in a script that a config names as a procedure's \code{program}. It answers questions until the simulation ends.}
\usage{
sablefish_procedure(rule)
}
\arguments{
  \item{rule}{
    A function of a list that holds the \code{year} to set limits for, the \code{years} of the data, \code{landings_t} by region,
    \code{indices} by name (\code{NA} where there is no value), \code{previous_limits_t} by region (\code{NA} in the first year) and
    \code{state}. With \code{protocol = 2} it also has the data frames \code{catches}, \code{ages} and \code{lengths}.
    It returns the limit of each region in tonnes, or \code{list(limits_t = , state = )} to get that state back in the
    next year of the same replicate. It must keep nothing else between calls, since those of many replicates are interleaved.
  }
}
\value{Nothing.}
\examples{
writeLines(readLines(system.file("examples", "survey_rule.R", package = "sablefish")))
}

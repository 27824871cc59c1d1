\name{sablefish_export}
\alias{sablefish_export}
\alias{sablefish_state}
\alias{sablefish_openmse}
\title{Draws for other simulators}
\description{
  \code{sablefish_export} writes draws with the stock's whole state. \code{sablefish_state} reads its tables, and
  \code{sablefish_openmse} turns them into the arguments of \code{MSEtool::Assess2OM}. Those two need \pkg{arrow}, and not the command.
}
\usage{
sablefish_export(run, out = file.path(run, "export"), ...)
sablefish_state(export, tables = NULL)
sablefish_openmse(export)
}
\arguments{
  \item{run}{The folder of a finished run.}
  \item{out}{The folder for the files.}
  \item{...}{Options of the command, such as \code{draws = 200}.}
  \item{export}{The folder of an export, or of the run that holds it.}
  \item{tables}{The names of the tables to read. By default, all.}
}
\value{
  \code{sablefish_export} returns its folder, and \code{sablefish_state} a named list of data frames. \code{sablefish_openmse} returns a
  list for \code{do.call}. Its arrays are by draw, age from 0 and year, with the sexes merged and fish in thousands.
}

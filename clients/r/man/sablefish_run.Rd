\name{sablefish_run}
\alias{sablefish_run}
\alias{sablefish_simulate}
\alias{sablefish_advise}
\alias{sablefish_command}
\title{Fit, simulate and advise}
\description{
  Each calls the \command{sablefish} command and waits for it. That is looked for in \code{options(sablefish.command)}, in the
  environment variable \env{SABLEFISH_COMMAND}, and then on the path.
}
\usage{
sablefish_run(config, out, ...)
sablefish_simulate(run, out = NULL, ...)
sablefish_advise(config, procedure = NULL, ...)
sablefish_command(command, ...)
}
\arguments{
  \item{config}{The path of a config, or the name of a ready one, such as \code{"bc"}.}
  \item{out}{The folder for the results. A simulation's is by default in the run, where the command would put it.}
  \item{run}{The folder of a finished run.}
  \item{procedure}{The name of one of the config's procedures.}
  \item{command}{Any other command, such as \code{"retro"}.}
  \item{...}{The command's arguments. \code{last_year = 2020} becomes \code{--last-year 2020}, \code{TRUE} a flag, and a vector a list.
    \code{sablefish_simulate} and \code{sablefish_advise} take the limit in force as \code{previous_tac = 2887}, or by region as
    \code{previous_tac = c(AK = 20000, BC = 2887, WC = 7000)}.}
}
\details{Progress arrives as messages. A failure is an error, and a fit that has not converged is a warning.}
\value{
  \code{sablefish_run} returns \code{out}; \code{sablefish_simulate} the table of \code{\link{sablefish_performance}};
  \code{sablefish_advise} a list with \code{tac_t} and the rule's \code{steps}; \code{sablefish_command} the command's standard output.
}

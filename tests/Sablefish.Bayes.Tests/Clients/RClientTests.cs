using System.Diagnostics;
using System.Text.RegularExpressions;

namespace Sablefish.Bayes.Tests;

/// <summary>Installs the R package into a library of its own, and uses it as docs/how-to/work-from-r.md says.</summary>
public sealed class RClientTests : IDisposable
{
    private const string Checks = """
        status <- sablefish_status(run)
        draws <- sablefish_draws(run, "base")
        stopifnot(posterior::is_draws_df(draws), posterior::nchains(draws) == 4, is.logical(status$converged))
        stopifnot(all.equal(median(draws$B0), status$value[status$quantity == "B0" & status$model == "base"]))

        survey <- subset(sablefish_fits(run), source == "index" & fleet == "strs")
        given <- subset(read.csv("my stock/data/indices.csv"), fleet == "strs" & year <= 2008)
        stopifnot(survey$year == given$year, all.equal(survey$observed, given[[3]]), nrow(survey) == 6, survey$sex == "both")
        stopifnot(all.equal(survey$residual, log(survey$observed / survey$expected)))
        stopifnot(c("year", "fleet", "sex", "std_residual") %in% names(sablefish_residuals(run)))

        paths <- as.data.frame(arrow::read_parquet(file.path(run, "simulation", "trajectories.parquet")))
        limits <- split(paths$limit_t, paths$procedure)
        stopifnot(length(limits$inR) == 3 * 12, sd(limits$inR) > 0, max(abs(limits$inR / limits$builtIn - 1)) < 1e-12)
        stopifnot(all(limits$counts == rep(100 * 1:12, 3)), c("inR", "builtIn") %in% performance$procedure)

        advice <- function(name) sablefish_advise(config, name, previous_tac = 100000, allow_programs = TRUE)$tac_t
        stopifnot(all.equal(advice("inR"), advice("builtIn")), advice("inR") > 50000)
        stopifnot(grepl("no procedure 'none'", tryCatch(advice("none"), error = conditionMessage)))

        harsh <- sablefish_simulate(run, procedures = "builtIn", scenarios = "all", replicates = 3, allow_unconverged = TRUE)
        stopifnot("lean" %in% harsh$model, file.exists(file.path(run, "scenarios", "effects.csv")))
        cat("all checked")
        """;

    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [RArrowFact]
    public async Task RDrivesAFitAndASimulationAndItsProcedureGivesTheLimitsOfTheBuiltInRule()
    {
        string manual = File.ReadAllText(Places.Repository("docs/how-to/work-from-r.md"));
        string documented = Regex.Match(manual, "```toml\n(.*?)```", RegexOptions.Singleline).Groups[1].Value;
        SmallStock.Write(
            Directory.CreateDirectory(scratch["my stock"]).FullName,
            $$"""
            format = 1
            family = "bc"
            data = "data"
            model.last_year = 2008
            ensemble.base.weight = 1
            simulation.years = 12
            objectives.target_year = 2020
            scenarios.lean.simulation.recruitment.times = 0.5
            {{documented}}
            [procedures.counts]
            program = ["Rscript", "-e",
              "sablefish::sablefish_procedure(function(d) { print(d$year); n <- sum(d$state, 1); list(limits_t = 100 * n, state = n) })"]
            """
        );
        var command = Shell.SablefishProcess();
        File.WriteAllText(
            scratch["drive.R"],
            $$"""
            install.packages(r"({{Places.Repository(
                "clients/r"
            )}})", repos = NULL, type = "source", quiet = TRUE)
            library(sablefish)
            options(sablefish.command = c(r"({{command.FileName}})", r"({{command.ArgumentList[0]}})"))
            stopifnot(file.copy(system.file("examples", "survey_rule.R", package = "sablefish"), "."))
            config <- "my stock/small.toml"
            warned <- tryCatch(sablefish_run(config, "a run", draws = 20), warning = conditionMessage)
            stopifnot(grepl("NOT CONVERGED", warned))
            run <- "a run"
            performance <- sablefish_simulate(run, replicates = 3, allow_programs = TRUE, allow_unconverged = TRUE)
            {{Checks}}
            """
        );
        var start = new ProcessStartInfo(RArrowFactAttribute.Rscript, ["drive.R"])
        {
            WorkingDirectory = scratch.Root,
        };
        start.Environment["R_LIBS"] = Directory.CreateDirectory(scratch["library"]).FullName;
        start.Environment["PATH"] =
            Path.GetDirectoryName(RArrowFactAttribute.Rscript)
            + Path.PathSeparator
            + start.Environment["PATH"];

        Assert.EndsWith("all checked", (await Shell.Run(start)).Exits(0).Output);
    }

    [Fact]
    public void ThePageShowsTheExampleThatShips() =>
        Assert.Contains(
            File.ReadAllText(Places.Repository("clients/r/inst/examples/survey_rule.R")),
            File.ReadAllText(Places.Repository("docs/how-to/work-from-r.md"))
        );
}

using System.Diagnostics;

namespace Sablefish.Bayes.Tests.Exports;

/// <summary>The R function of docs/how-to/export-draws.md, which sees only the exported tables, against the closed loop.</summary>
public sealed class ExportInRTests : IDisposable
{
    // With no year classes to come but the expected ones, the first years of the loop follow from the draw alone.
    private const string Future = """
        simulation.sigma_R = 0
        simulation.years = 12
        objectives.target_year = 2020
        [procedures.steady]
        assessment = { kind = "mean_catch" }
        rule = { multiplier = 0.6 }
        """;

    private const string Checks = """
        near <- function(a, b) stopifnot(length(a) > 0, length(a) == length(b), abs(a - b) <= 1e-8 * abs(b))
        state <- sablefish_state("run")
        paths <- as.data.frame(arrow::read_parquet("run/simulation/trajectories.parquet"))
        replicates <- as.data.frame(arrow::read_parquet("run/simulation/replicates.parquet"))
        matched <- merge(state$draws, replicates, by = c("model", "chain", "iteration"))
        stopifnot(nrow(matched) == 4)
        for (i in 1:4) {
          path <- subset(paths, model == matched$model[i] & replicate == matched$replicate[i])
          ours <- project(state, matched$draw[i], path$limit_t[1])
          near(ours$F, unlist(path[1, paste0("F_", names(ours$F))]))
          near(ours$recruits_millions, path$recruits_millions[1])
          near(ours$spawning_biomass_t, path$spawning_biomass_t[1])
          biology <- subset(state$biology, draw == matched$draw[i] & from_year == path$year[1])
          near(with(merge(ours$next_numbers, biology), sum(1000 * numbers_millions * fecundity_kg)) + young(biology, path), path$spawning_biomass_t[2])
        }

        # openMSE's arrays keep the stock's biomass, and each cohort dies by them.
        om <- sablefish_openmse("run")
        years <- subset(state$years, draw == 3 & year <= om$CurrentYr)
        last <- nrow(years)
        oldest <- max(state$numbers$age)
        for (name in c("naa", "faa", "waa", "Mataa", "Maa", "laa", "fecaa")) {
          stopifnot(dim(om[[name]]) == c(4, oldest + 1, last), is.finite(om[[name]]), om[[name]] >= 0)
        }
        near(colSums(om$naa[3, , ] * om$fecaa[3, , ]), years$spawning_biomass_t)
        near(colSums(om$naa[3, , ] * om$waa[3, , ]), years$total_biomass_t)
        survivors <- om$naa * exp(-om$Maa - om$faa)
        near(survivors[, 1:(oldest - 1), -last], om$naa[, 2:oldest, -1])
        near(om$R0 * om$phi0, state$stock$B0_t)
        cat("all checked")
        """;

    // The recruits of the second year may spawn too.
    private const string Young = """
        young <- function(biology, path) 1000 * path$recruits_millions[2] * mean(biology$fecundity_kg[biology$age == min(biology$age)])
        """;

    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [RArrowFact]
    public async Task BcIsProjectedAsInTheLoop() =>
        await Check(
            SmallStock.Write(
                scratch.Root,
                SmallStock.Settings.Replace("1984", "2008", StringComparison.Ordinal)
            )
        );

    [RArrowFact]
    public async Task ImportedHakeIsProjectedAsInTheLoop()
    {
        (
            await Shell.Sablefish(
                "import",
                "ss3",
                Places.Reference("data/ss3/hake_2020"),
                "--out",
                scratch["hake"]
            )
        ).Exits(0);
        await Check(scratch["hake"]);
    }

    private async Task Check(string config)
    {
        string run = scratch["run"];
        File.WriteAllText(scratch["future.toml"], Future);
        (
            await Shell.Sablefish(
                "run",
                config,
                "--out",
                run,
                "--chains",
                "2",
                "--draws",
                "20",
                "--threads",
                "1"
            )
        ).Exits(3);
        (await Shell.Sablefish("export", run, "--draws", "4")).Exits(3);
        string[] options =
        [
            "--config",
            scratch["future.toml"],
            "--procedures",
            "steady",
            "--replicates",
            "4",
            "--allow-unconverged",
        ];
        (await Shell.Sablefish(["simulate", run, .. options])).Exits(3);

        string documented = File.ReadAllText(Places.Repository("clients/r/inst/examples/project_year.R"));
        string package =
            $"for (file in dir(r\"({Places.Repository("clients/r/R")})\", full.names = TRUE)) source(file)";
        File.WriteAllLines(scratch["check.R"], [package, documented, Young, Checks]);
        ProcessStartInfo start = new(RArrowFactAttribute.Rscript, ["check.R"])
        {
            WorkingDirectory = scratch.Root,
        };

        Assert.EndsWith("all checked", (await Shell.Run(start)).Exits(0).Output);
    }
}

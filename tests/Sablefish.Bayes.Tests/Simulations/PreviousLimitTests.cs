using Sablefish.Bayes.Simulation.Loop;
using Sablefish.Bayes.Simulation.Procedures;
using Sablefish.Bayes.Simulation.Regional;
using Sablefish.Bayes.Simulation.Spatial;
using Sablefish.Bayes.Tests.Strategies;

namespace Sablefish.Bayes.Tests;

public sealed class PreviousLimitTests : IDisposable
{
    private static readonly string Capped = Places.Repository("tests/faults/previous-limit/config.toml");

    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    private static async Task<double> Tac(string config, string procedure, params string[] more) =>
        (double)
            (await Shell.Sablefish(["advise", config, "--procedure", procedure, "--format", "json", .. more]))
                .Exits(0)
                .Json["tac_t"];

    private async Task<double> FirstLimit() =>
        (await SimulateTests.Column(scratch["run/simulation/trajectories.parquet"], "limit_t"))[0];

    [Fact]
    public async Task TheFirstSimulatedLimitIsTheAdviceUnderTheSamePreviousLimit()
    {
        (await Shell.Sablefish("run", Capped, "--mode-only", "--out", scratch["run"])).Exits(0);

        Outcome simulated = await Shell.Sablefish(
            "simulate",
            scratch["run"],
            "--previous-tac",
            "2887",
            "--format",
            "csv"
        );
        SimulationRun lower = await SimulationRun.RunAsync(
            new(scratch["run"])
            {
                PreviousTac = 2000,
                Replicates = 1,
                Folder = scratch["lower"],
            }
        );

        Assert.Equal(1.15 * 2887, await Tac(Capped, "capped", "--previous-tac", "2887"), 1e-9);
        Assert.Equal(1.15 * 2887, simulated.Exits(0).Rows[0].Number("catch_2022_t"), 1e-5);
        Assert.Equal(
            1.15 * 2000,
            lower.Statistics.First(score => score.Statistic == "catch_2022_t").Value,
            1e-5
        );
        // Another previous limit is another simulation, which may not take this one's results for its own.
        (await Shell.Sablefish("simulate", scratch["run"], "--previous-tac", "2000")).Exits(2);
    }

    [Fact]
    public async Task The2009LoopStartsFromThePreviousLimitToo()
    {
        (
            await Shell.Sablefish("run", "bc-2009", "--models", "S1", "--mode-only", "--out", scratch["run"])
        ).Exits(0);

        (
            await Shell.Sablefish(
                "simulate",
                scratch["run"],
                "--procedures",
                "data-150",
                "--replicates",
                "1",
                "--previous-tac",
                "3500"
            )
        ).Exits(0);

        double advice = await Tac("bc-2009", "data-150", "--previous-tac", "3500");
        Assert.Equal(advice, await FirstLimit());
        Assert.InRange(advice, 0.85 * 3500, 1.15 * 3500);
    }

    [Fact]
    public void TheSpatialLoopCarriesThePreviousLimitsPastTheYearWhoseCatchIsKnown()
    {
        var model = new SpatialOperatingModel(Transboundary.Model, new(), years: 2);
        var held = new ProcedureSettings(
            "held",
            new MeanCatch(),
            [new ConstantRule(1)],
            [new MaxChange(0.1)]
        );
        var loop = new ClosedLoop(model, years: 2, seed: 1) { PreviousLimits = [10, 20, 30] };

        Trajectory path = loop.Run(Transboundary.PointOf(Transboundary.Model), 0, [Candidate.Of(held)])[0];

        TrajectoryLayout layout = ClosedLoop.LayoutOf(model, years: 2);
        Transboundary.AssertClose(
            [11, 22, 33],
            model.History.Regions.Select(region => path[layout.SeriesAt($"{region}_limit_t")][1]),
            1e-12
        );
    }

    [Fact]
    public async Task AdviceThatLimitsChangeDemandsThePreviousLimit()
    {
        Outcome capped = await Shell.Sablefish("advise", Capped, "--procedure", "capped");
        Outcome earlier = await Shell.Sablefish(
            "advise",
            "bc",
            "--procedure",
            "currMP",
            "--last-year",
            "2019"
        );

        Assert.Contains(
            "catch limit of 2021, so it needs that limit. Give it with --previous-tac",
            capped.Exits(2).Error
        );
        Assert.Contains("catch limit of 2019, so it needs that limit", earlier.Exits(2).Error);
    }

    [Fact]
    public async Task TheReadyConfigHoldsTheLimitThatWasInForce()
    {
        Outcome outcome = await Shell.Sablefish("advise", "bc", "--procedure", "currMP", "--format", "csv");

        Assert.Equal(
            2887,
            outcome.Exits(0).Rows.Single(row => row["quantity"] == "previous_tac_t").Number("value")
        );
    }

    [Fact]
    public async Task EachRegionHasItsOwnPreviousLimit()
    {
        (await Shell.Sablefish("init", scratch["own"], "--from", "transboundary")).Exits(0);
        File.AppendAllText(
            scratch["own/config.toml"],
            "\n[procedures.held]\nassessment.kind = 'mean_catch'\nlimits = [{ kind = 'max_change', share = 0.1 }]\n"
        );
        string[] advise =
        [
            "advise",
            scratch["own/config.toml"],
            "--procedure",
            "held",
            "--format",
            "csv",
            "--previous-tac",
        ];

        Outcome outcome = (await Shell.Sablefish([.. advise, "WC=30,AK=10,BC=20"])).Exits(0);

        var limits = outcome
            .Rows.Where(row => row["quantity"] == "tac_t")
            .ToDictionary(row => row["region"], row => Math.Round(row.Number("value"), 9));
        Assert.Equal(
            new()
            {
                ["AK"] = 11,
                ["BC"] = 22,
                ["WC"] = 33,
            },
            limits
        );
        Assert.Contains(
            "one limit for each region",
            (await Shell.Sablefish([.. advise, "60"])).Exits(2).Error
        );
    }
}

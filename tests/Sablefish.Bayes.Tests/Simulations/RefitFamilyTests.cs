using static System.FormattableString;

namespace Sablefish.Bayes.Tests;

/// <summary>Refits of models with other parts than those of <see cref="RefitTests"/>.</summary>
public sealed class RefitFamilyTests
{
    private const string Exact =
        "simulation.survey_sd = 0\nsimulation.exact_samples = true\nsimulation.sigma_R = 0\n";

    [Fact]
    public async Task NseiIsRefittedThroughItsLastBlockOfSelectivity()
    {
        using Ready nsei = new("nsei", 2019);
        await nsei.InitializeAsync();

        Simulated loop = await nsei.Simulate(
            RefitLoop.Refit,
            years: 4,
            replicates: 1,
            "--procedures",
            "refit"
        );

        Assert.Equal(0, loop.Statistic("failed_fits"));
        Assert.All(await loop.Errors(), error => Assert.InRange(error, -0.2, 0.2));
    }

    [ReferenceFact]
    public async Task WithoutErrorItRecoversAnImportedStockFromJointLengthsAndDiscards()
    {
        using ScratchFolder scratch = new();
        using Ready stock = new(await Import("simple_with_discard", scratch), 2001);
        await stock.InitializeAsync();

        // Each year class is the median of its prior, whose sd is 0.6.
        string recruits = Invariant($"simulation.recruitment.times = {Math.Exp(-0.18)}\n");
        Simulated loop = await stock.Simulate(
            Exact + recruits + RefitLoop.Refit,
            years: 5,
            replicates: 1,
            "--procedures",
            "refit"
        );

        Assert.All(await loop.Errors(), error => Assert.Equal(0, error, tolerance: 1e-3));
    }

    [ReferenceFact]
    public async Task HakesNewDeviationsOfSelectivityNeedNoRestart()
    {
        using ScratchFolder scratch = new();
        using Ready hake = new(await Import("hake_2020", scratch), 2019);
        await hake.InitializeAsync();

        Simulated loop = await hake.Simulate(
            RefitLoop.Refit,
            years: 4,
            replicates: 1,
            "--procedures",
            "refit"
        );

        Assert.Equal(
            [4, 0, 0],
            [loop.Statistic("fits"), loop.Statistic("restarted_fits"), loop.Statistic("failed_fits")]
        );
    }

    [ReferenceFact]
    public async Task MeanSizesAreRefusedAndTheListInTheMessageGoesOnWithoutThem()
    {
        using ScratchFolder scratch = new();
        using Ready skate = new(await Import("big_skate_2019", scratch), 2018);
        await skate.InitializeAsync();

        string refusal = (
            await Shell.Sablefish([.. skate.Command(RefitLoop.Refit, 3, 1), "--procedures", "refit"])
        )
            .Exits(2)
            .Error;
        string listed = "simulation." + refusal[refusal.IndexOf("samples = ", StringComparison.Ordinal)..];
        Simulated loop = await skate.Simulate(
            Exact + listed + RefitLoop.Refit,
            years: 3,
            replicates: 1,
            "--procedures",
            "refit"
        );

        Assert.Contains("the mean_size data of 'Fishery_current' cannot be simulated", refusal);
        Assert.Contains("age_at_length", listed);
        Assert.All(await loop.Errors(), error => Assert.Equal(0, error, tolerance: 0.02));
    }

    private static async Task<string> Import(string model, ScratchFolder scratch)
    {
        (
            await Shell.Sablefish(
                "import",
                "ss3",
                Places.Reference($"data/ss3/{model}"),
                "--out",
                scratch[model]
            )
        ).Exits(0);
        return scratch[model];
    }

    private sealed class Ready(string config, int lastYear) : RefitLoop
    {
        protected override int LastYear => lastYear;

        protected override string Write(string folder) => config;
    }
}

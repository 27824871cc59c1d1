using Sablefish.Bayes.Advising;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Runs;
using Sablefish.Bayes.Tests.Nsei;
using Xunit.Abstractions;

namespace Sablefish.Bayes.Tests.Forecasts;

/// <summary>The reference points and forecasts of imported models, at Stock Synthesis's estimates, against its own.</summary>
public sealed class Ss3ForecastTests(ITestOutputHelper log) : IDisposable
{
    private const double Tolerance = 1e-4;

    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [ReferenceTheory]
    [InlineData("hake_2020", "SPR40", "B40")]
    [InlineData("hake_2018", "SPR40", "B40")]
    [InlineData("simple", "SPR40", "B34.2")]
    [InlineData("simple_with_discard", "SPR40", "B34.2")]
    [InlineData("sablefish_2023", "SPR45", "B40")]
    [InlineData("big_skate_2019", "SPR50", "B40")]
    public async Task TheyAreThoseOfStockSynthesis(string model, string atSpr, string atDepletion)
    {
        (
            await Shell.Sablefish(
                "import",
                "ss3",
                Places.Reference($"data/ss3/{model}"),
                "--out",
                scratch["stock"]
            )
        ).Exits(0);
        AtPoint ours = new(
            AssessmentLoader.Load(new(scratch["stock"]) { Models = ["as_optimised"] }),
            names => PointFile.Read(scratch["stock/start.json"], names)
        );
        Dictionary<string, double> points = ours.Quantities;
        Dictionary<string, double> found = new()
        {
            ["SSB_unfished"] = 1000 * points["B_unfished"],
            ["SSB_Btgt"] = 1000 * points[$"B_{atDepletion}"],
            ["SPR_Btgt"] = points[$"SPR_{atDepletion}"],
            ["annF_Btgt"] = points[$"F_{atDepletion}"],
            ["Dead_Catch_Btgt"] = 1000 * points[$"Y_{atDepletion}"],
            ["SSB_SPR"] = 1000 * points[$"B_{atSpr}"],
            ["annF_SPR"] = points[$"F_{atSpr}"],
            ["Dead_Catch_SPR"] = 1000 * points[$"Y_{atSpr}"],
            ["SSB_MSY"] = 1000 * points["Bmsy"],
            ["SPR_MSY"] = points["SPRmsy"],
            ["annF_MSY"] = points["Fmsy"],
            ["Dead_Catch_MSY"] = 1000 * points["MSY"],
        };
        Advice advice = ours.Advise();
        foreach (
            (string theirs, string column) in ((string, string)[])
                [("OFLCatch", "ofl_t"), ("ForeCatch", "catch_t"), ("SSB", "spawning_biomass_t")]
        )
        {
            foreach ((int year, double tonnes) in AtPoint.Column(advice, column))
                found[$"{theirs}_{year}"] = tonnes;
        }

        // Older versions have another name for the same F.
        (string Name, double Error)[] errors =
        [
            .. from row in Near.Reference($"data/ss3/{model}/expected.csv")
            let name = row["name"].Replace("Fstd", "annF", StringComparison.Ordinal)
            where row["group"] is "reference_point" or "forecast" || found.ContainsKey(name)
            select (name, Math.Abs(found[name] / row.Number("value") - 1)),
        ];
        log.WriteLine(
            $"{model}: {errors.Length} values, the furthest being {errors.MaxBy(each => each.Error)}"
        );
        Assert.Equal(found.Count, errors.Length);
        Assert.All(errors, each => Assert.True(each.Error < Tolerance));
    }
}

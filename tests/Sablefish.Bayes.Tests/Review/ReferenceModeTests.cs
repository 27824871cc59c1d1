namespace Sablefish.Bayes.Tests;

/// <summary>A few of the modes that TMB finds. The benchmarks check them all.</summary>
public sealed class ReferenceModeTests : IDisposable
{
    private static readonly string[] Quantities = ["B0", "R0", "h", "M_m", "M_f", "Bmsy", "Umsy", "MSY"];
    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task ACaseThatCollapsesTheStockIsFoundAndFlagged()
    {
        var cases = (
            await Shell.Sablefish(
                "sensitivity",
                PrintedText.Config,
                "--models",
                "lastRdev2017",
                "--mode-only",
                "--out",
                scratch["cases"],
                "--format",
                "csv"
            )
        ).Exits(0);

        var golden = Csv.Rows(
            File.ReadAllText(Places.Repository("tests/golden/operating-model/bc-printed/modes.csv"))
        );
        AssertAgree(golden, "baseOM", cases.Rows.Where(row => row["case"] == "baseOM"), ("B2022", "B_next"));
        AssertAgree(
            golden,
            "lastRdev2017",
            cases.Rows.Where(row => row["case"] == "lastRdev2017"),
            ("B2022", "B_next")
        );
        Assert.Equal(
            ["1", "0"],
            cases.Rows.Where(row => row["quantity"] == "credible").Select(row => row["value"])
        );
        Assert.Contains("NOT CREDIBLE: lastRdev2017", cases.Error);
    }

    [ReferenceFact]
    public async Task PeelsFollowThePapersRules()
    {
        var retro = (
            await Shell.Sablefish(
                "retro",
                PrintedText.Config,
                "--data",
                Places.Reference("data/bc-assessment"),
                "--last-year",
                "2018",
                "--peels",
                "1",
                "--mode-only",
                "--out",
                scratch["retro"],
                "--format",
                "csv"
            )
        ).Exits(0);

        var golden = Csv.Rows(
            File.ReadAllText(Places.Reference("golden/operating-model/bc-assessment/modes.csv"))
        );
        foreach (var peel in retro.Rows.GroupBy(row => row["last_year"]))
            AssertAgree(golden, $"peel {peel.Key}", peel, ("BT", "B_T"));
        Assert.Equal(["2017", "2018"], retro.Rows.Select(row => row["last_year"]).Distinct());
    }

    private static void AssertAgree(
        List<Dictionary<string, string>> golden,
        string name,
        IEnumerable<Dictionary<string, string>> rows,
        (string, string) biomass
    )
    {
        var expected = golden.Single(row => row["case"] == name);
        foreach (var (ours, theirs) in Quantities.Select(quantity => (quantity, quantity)).Append(biomass))
            Assert.Equal(
                1,
                rows.Single(row => row["quantity"] == ours).Number("value") / expected.Number(theirs),
                1e-3
            );
    }
}

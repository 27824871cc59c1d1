using Sablefish.Bayes.Storage;

namespace Sablefish.Bayes.Tests;

/// <summary>tests/stored holds folders that each format version wrote. Never rewrite one: a later release must open it as it is.</summary>
public sealed class StoredFormatTests : IDisposable
{
    private const string OwnStock = "format-1-service/runs/20270101-103855-c4560f88a8";

    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    private string Copy(string stored) =>
        SmallStock.Copy(Places.Repository($"tests/stored/{stored}"), scratch["run"]);

    [Theory]
    [InlineData("format-1", 3, "Harvest procedures in closed loop")]
    [InlineData("format-2", 3, "Harvest procedures in closed loop")]
    [InlineData(OwnStock, 3, "Stock status")]
    [InlineData("format-1-nsei", 0, "ABC")]
    [InlineData("format-1-retro", 0, "Mohn")]
    [InlineData("format-1-spatial", 0, "not found")]
    public async Task AStoredRunVerifiesAndReportsAndStaysAsItWas(string stored, int code, string reported)
    {
        string run = Copy(stored);
        // From format 2 on, run.json holds the report's checksum.
        bool IsRewritten(string file) =>
            file.StartsWith("report.html", StringComparison.Ordinal)
            || (stored == "format-2" && file.StartsWith("run.json", StringComparison.Ordinal));
        string[] before = [.. StoredFile.Contents(run).Where(file => !IsRewritten(file))];

        var verified = await Shell.Sablefish("verify", run, "--format", "csv");
        Assert.True(verified.Code == 0, verified.Output + verified.Error);
        (await Shell.Sablefish("report", run)).Exits(code);

        Assert.Contains(reported, File.ReadAllText(Path.Combine(run, "report.html")));
        Assert.Empty(before.Except(StoredFile.Contents(run)));
    }

    [Theory]
    [InlineData("format-1", 4 * 10)]
    [InlineData("format-2", 2 * 10)]
    [InlineData(OwnStock, 2 * 10)]
    public async Task AStoredRunIsReadComparedAndSimulatedFrom(string stored, int draws)
    {
        string run = Copy(stored);

        Assert.Equal(draws, AssessmentRun.Open(run).ReadDraws("base").Count);
        (await Shell.Sablefish("compare", run, run, "--out", scratch["compared"])).Exits(3);
        (
            await Shell.Sablefish(
                "simulate",
                run,
                "--allow-unconverged",
                "--replicates",
                "1",
                "--out",
                scratch["new"]
            )
        ).Exits(3);

        Assert.NotEmpty(Csv.Rows(File.ReadAllText(scratch["new/statistics.csv"])));
    }

    [Theory]
    [InlineData("run RUN --out RUN")]
    [InlineData("run RUN --out RUN --shard 1/2")]
    [InlineData("simulate RUN --allow-unconverged")]
    public async Task ResultsOfFormat1AreNeitherPassedOffAsNewNorOverwritten(string command)
    {
        string run = Copy("format-1");
        string[] before = StoredFile.Contents(run);

        var outcome = await Shell.Sablefish([
            .. command.Split(' ').Select(word => word == "RUN" ? run : word),
        ]);

        Assert.Contains("other numerical code (version 0.1.0", outcome.Exits(2).Error);
        Assert.Equal(before, StoredFile.Contents(run));
    }

    [Theory]
    [InlineData("format-1", "base/fit.json", "\"estimates\"", "\"value\": ")]
    [InlineData("format-1", "base/fit.json", "\"estimates\"", "\"q975\": ")]
    [InlineData("format-1", "base/fit.json", "\"estimates\"", "\"mcse\": ")]
    [InlineData("format-1", "base/fit.json", "\"spawning_biomass_1980\"", "\"sd\": ")]
    [InlineData("format-1", "base/fit.json", "\"worst_rhat\"", "\"value\": ")]
    [InlineData("format-1", "base/fit.json", "\"verdict\"", "\"divergences\": ")]
    [InlineData("format-1", "run.json", "\"models\"", "\"weight\": ")]
    [InlineData("format-1", "config.toml", "[model.priors]", "median = ")]
    [InlineData("format-1", "data/catch.csv", "1965,hook", ",")]
    [InlineData("format-1", "simulation/summary.json", "\"scores\"", "\"value\": ")]
    [InlineData("format-1-nsei", "base/fit.json", "\"estimates\"", "\"value\": ")]
    [InlineData("format-1-nsei", "abc.json", "recommended_ABC_lb", "\"value\": ")]
    public async Task AChangedDigitInFormat1IsFoundByTheOtherFiles(
        string stored,
        string file,
        string near,
        string key
    )
    {
        string run = Copy(stored);
        StoredFile.ChangeDigit(Path.Combine(run, file), near, key);

        var outcome = (await Shell.Sablefish("report", run)).Exits(2);

        Assert.Contains(
            file == "data/catch.csv" ? "data have changed" : Path.GetFileName(file),
            outcome.Error
        );
        Assert.False(File.Exists(Path.Combine(run, "report.html")));
    }

    [Theory]
    [InlineData("ensemble.json", "\"value\": ")]
    [InlineData("status.csv", "B0,Composite,")]
    public async Task TheCombinedResultsOfFormat1AreMadeAgainFromItsFits(string file, string key)
    {
        string run = Copy("format-1");
        double Composite() => AssessmentRun.Open(run).Status.First(row => row.Model == "Composite").Value;
        double right = Composite();
        StoredFile.ChangeDigit(Path.Combine(run, file), key);

        Assert.Contains(file, Assert.Throws<InputException>(() => Composite()).Message);
        (await Shell.Sablefish("report", run)).Exits(3);

        Assert.Equal(right, Composite());
    }
}

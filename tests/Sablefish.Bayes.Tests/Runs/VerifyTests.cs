using Sablefish.Bayes.Storage.Posterior;
using Sablefish.Bayes.Storage.Runs;

namespace Sablefish.Bayes.Tests;

[Collection(nameof(SmallStock))]
public sealed class VerifyTests(SmallStock stock) : IDisposable
{
    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    private static async Task<string[]> Failures(string run)
    {
        var outcome = await Shell.Sablefish("verify", run, "--format", "csv");
        string[] failed =
        [
            .. outcome
                .Rows.Where(row => row["passed"] == "false")
                .Select(row => $"{row["subject"]} {row["check"]}"),
        ];
        outcome.Exits(failed.Length == 0 ? 0 : 1);
        return failed;
    }

    [Fact]
    public async Task ARunAsWrittenPassesWhereverItIsMoved() =>
        Assert.Empty(await Failures(SmallStock.Copy(stock.Run, scratch["moved"])));

    [Theory]
    [InlineData("bc")]
    [InlineData("nsei")]
    [InlineData("bc-2009")]
    public async Task AShortRunOfEachFamilyPasses(string config)
    {
        var model = Storage.Config.AssessmentLoader.Load(new(config)).Models[0].Name;
        (
            await Shell.Sablefish("run", config, "--models", model, "--mode-only", "--out", scratch["run"])
        ).Exits(0);

        Assert.Empty(await Failures(scratch["run"]));
    }

    [Theory]
    [InlineData("log_B0", 0, false, "low checksums,low model,low summaries")]
    [InlineData("log_B0", 0, true, "low model,low summaries")]
    [InlineData("spawning_biomass_1980", 1, true, "low summaries")]
    public async Task OneChangedDrawFailsEvenIfItsChecksumIsRenewed(
        string column,
        int draw,
        bool renew,
        string expected
    )
    {
        var run = SmallStock.Copy(stock.Run, scratch["run"]);
        var fit = new FitFolder(Path.Combine(run, "low"));
        var stored = ParquetDraws.Read(fit.Draws);
        stored.Draws.Column(column)[draw] *= 1.001;
        ParquetDraws.Save(fit.Draws, stored, new Dictionary<string, string>());
        if (renew)
            fit.Publish(FinishedRun.Open(run).Fits[0].Record);

        Assert.Equal(expected.Split(','), (await Failures(run)).Except(["run status"]));
    }

    [Theory]
    [InlineData("status.csv", "B0,Composite,", "B0,Composite,1", "run status")]
    [InlineData("ensemble.json", "\"value\": ", "\"value\": 1", "run status")]
    [InlineData("run.json", "\"weight\": 0.75", "\"weight\": 0.7", "run inputs")]
    [InlineData("data/catch.csv", "1965,hook,193", "1965,hook,194", "run inputs")]
    [InlineData("config.toml", "median = 50", "median = 51", "run inputs")]
    [InlineData("high/fit.json", "\"q975\": ", "\"q975\": 1", "high summaries")]
    [InlineData("high/fit.json", "{", "", "high checksums")]
    public async Task AnEditedFileFails(string file, string from, string to, string expected)
    {
        var path = Path.Combine(SmallStock.Copy(stock.Run, scratch["run"]), file);
        var text = File.ReadAllText(path);
        int at = text.IndexOf(from, StringComparison.Ordinal);
        File.WriteAllText(path, text[..at] + to + text[(at + from.Length)..]);

        Assert.Contains(expected, await Failures(scratch["run"]));
    }
}

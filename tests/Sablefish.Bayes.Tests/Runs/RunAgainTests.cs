using Sablefish.Bayes.Cli;
using Sablefish.Bayes.Fitting;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Storage;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Runs;

namespace Sablefish.Bayes.Tests;

[Collection(nameof(SmallStock))]
public sealed class RunAgainTests(SmallStock stock) : IDisposable
{
    private readonly ScratchFolder scratch = new();

    private string Out => scratch["run"];

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task UnitsRunAloneFromTheFolderOnOneThreadGiveTheSameFiles()
    {
        var (folder, workers) = (new RunFolder(Out), new Workers(1, default));
        await RunJob.PrepareAsync(
            AssessmentLoader.Load(new(stock.Config)),
            folder,
            modeOnly: false,
            IRunObserver.Silent,
            default
        );

        // One unit is claimed twice at once, as after a worker is wrongly taken for dead.
        var units = RunJob.OpenUnits(folder);
        await Task.WhenAll(
            units[1].RunAsync(workers, IRunObserver.Silent),
            RunJob.OpenUnits(folder)[1].RunAsync(workers, IRunObserver.Silent)
        );
        await units[0].RunAsync(workers, IRunObserver.Silent);
        await RunJob.CombineAsync(folder, workers);

        AssertSame(
            "low/draws.parquet",
            "high/draws.parquet",
            "low/diagnostics.csv",
            "low/mode.json",
            "status.csv",
            "report.html"
        );
    }

    [Theory]
    [InlineData(false, "low: resuming from its checkpoint")]
    [InlineData(true, "checkpoint.bin is damaged")]
    public async Task AnInterruptedRunEndsWithTheSameDraws(bool damage, string expected)
    {
        string[] command = ["run", stock.Config, "--models", "low", "--out", Out];
        var checkpoint = Path.Combine(Out, "low/checkpoint.bin");
        using var interruption = new CancellationTokenSource();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() =>
            RunJob.RunAsync(
                AssessmentLoader.Load(new(stock.Config) { Models = ["low"] }),
                new RunFolder(Out),
                modeOnly: false,
                new Workers(2, interruption.Token),
                new Interrupter(checkpoint, interruption)
            )
        );
        Assert.Contains("not finished", Assert.Throws<InputException>(() => AssessmentRun.Open(Out)).Message);
        (await Shell.Sablefish(command, interruption.Token)).Exits(130);
        if (damage)
            File.WriteAllBytes(checkpoint, File.ReadAllBytes(checkpoint)[..^100]);

        Assert.Contains(expected, (await Shell.Sablefish(command)).Exits(0).Error);

        AssertSame("low/draws.parquet");
        Assert.False(File.Exists(checkpoint));
    }

    [Fact]
    public async Task AFinishedRunIsLeftAsItIs()
    {
        var before = Snapshot(SmallStock.Copy(stock.Run, Out));

        var outcome = (
            await Shell.Sablefish("run", Path.Combine(Out, "config.toml"), "--out", Out, "--format", "csv")
        ).Exits(0);

        Assert.Equal(stock.Outcome.Output, outcome.Output);
        Assert.Equal(before, Snapshot(Out));
    }

    [Fact]
    public async Task OtherWeightsCostNoRefit()
    {
        var before = Snapshot(Path.Combine(SmallStock.Copy(stock.Run, Out), "low"));
        var config = SmallStock.Write(
            scratch.Root,
            SmallStock.Settings.Replace("0.75", "0.5").Replace("0.25", "0.5")
        );

        var h = (await Shell.Sablefish("run", config, "--out", Out, "--format", "csv"))
            .Exits(0)
            .Rows.Where(row => row["quantity"] == "h")
            .ToArray();

        Assert.Equal(
            (h[0].Number("value") + h[1].Number("value")) / 2,
            h[2].Number("value"),
            tolerance: 1e-14
        );
        Assert.Equal(before, Snapshot(Path.Combine(Out, "low")));
    }

    [Theory]
    [InlineData("--seed 2", "its seed is 1")]
    [InlineData("--last-year 1983", "settings of low differ")]
    [InlineData("--draws 50", "settings of low differ")]
    [InlineData("--mode-only", "it was sampled")]
    [InlineData("--models low", "includes the model high")]
    public async Task OtherInputsAreRefusedAndNothingChanges(string options, string expected)
    {
        var before = Snapshot(SmallStock.Copy(stock.Run, Out));

        Assert.Contains(
            expected,
            (await Shell.Sablefish(["run", stock.Config, "--out", Out, .. options.Split(' ')])).Exits(2).Error
        );
        Assert.Equal(before, Snapshot(Out));
    }

    [Fact]
    public async Task AFolderOfOtherFilesIsRefused()
    {
        File.WriteAllText(scratch["config.toml"], "mine");

        Assert.Contains(
            "is not a run",
            (await Shell.Sablefish("run", stock.Config, "--out", scratch.Root)).Exits(2).Error
        );
        Assert.Equal("mine", File.ReadAllText(Assert.Single(Directory.GetFileSystemEntries(scratch.Root))));
    }

    [Fact]
    public async Task AFolderThatCannotBeMadeGivesAMessage()
    {
        File.WriteAllText(scratch["file"], "");

        var outcome = (await Shell.Sablefish("run", stock.Config, "--out", scratch["file/run"])).Exits(1);

        Assert.Contains(scratch["file"], outcome.Error);
        Assert.DoesNotContain("Exception", outcome.Error);
    }

    [Fact]
    public async Task DamagedDrawsAreNeverReadAndAreMadeAgain()
    {
        var path = Path.Combine(SmallStock.Copy(stock.Run, Out), "low/draws.parquet");
        var bytes = File.ReadAllBytes(path);
        bytes[bytes.Length / 2] ^= 1;
        File.WriteAllBytes(path, bytes);

        Assert.Throws<InputException>(() => AssessmentRun.Open(Out).ReadDraws("low"));
        Assert.Contains(
            "draws.parquet is missing or has changed",
            (await Shell.Sablefish("run", stock.Config, "--out", Out)).Exits(0).Error
        );
        AssertSame("low/draws.parquet");
    }

    [Theory]
    [InlineData("run.json", "\"format\": 2", "\"format\": 3", "has format 3")]
    [InlineData("low/fit.json", "\"format\": 2", "\"format\": 3", "has format 3")]
    [InlineData("run.json", "\"format\": 2", "\"format\": 1", "damaged")]
    [InlineData("run.json", "\"checksum\"", "\"checksun\"", "damaged")]
    [InlineData("run.json", "\"models\"", "\"muddle\"", "damaged")]
    public void ANewerOrAlteredRunIsRefused(string file, string text, string altered, string expected)
    {
        var path = Path.Combine(SmallStock.Copy(stock.Run, Out), file);
        File.WriteAllText(path, File.ReadAllText(path).Replace(text, altered));

        Assert.Contains(expected, Assert.Throws<InputException>(() => AssessmentRun.Open(Out)).Message);
    }

    [Fact]
    public void AModelsFolderCannotLieOutsideTheRun()
    {
        var folder = new RunFolder(SmallStock.Copy(stock.Run, Out));
        RunManifest manifest = folder.ReadManifest();
        folder.Save(
            manifest with
            {
                Models = [manifest.Models[0] with { Folder = "../low" }, manifest.Models[1]],
            }
        );

        Assert.Contains(
            "not a place inside",
            Assert.Throws<InputException>(() => AssessmentRun.Open(Out)).Message
        );
    }

    [Fact]
    public void TheDefaultFolderFollowsTheCommand()
    {
        Assert.Equal(
            Path.Combine("posteriors", "bc"),
            SamplingOptions.DefaultFolder(new("configs/bc.toml", "") { Threads = 2 })
        );
        Assert.All(["cod", "cod/", "cod/.", "cod/config.toml"], config =>
            Assert.Equal(Path.Combine("posteriors", "cod"), SamplingOptions.DefaultFolder(new(config, "")))
        );
        Assert.Equal(
            Path.Combine("posteriors", "bc_real_seed2"),
            SamplingOptions.DefaultFolder(new("bc", "") { DataFolder = "../real/", Seed = 2 })
        );
    }

    private static (string, DateTime)[] Snapshot(string folder) =>
        [
            .. Directory
                .GetFiles(folder, "*", SearchOption.AllDirectories)
                .Order()
                .Select(file => (file, File.GetLastWriteTimeUtc(file))),
        ];

    private void AssertSame(params string[] files) =>
        Assert.All(files, file =>
            Assert.Equal(
                Provenance.HashOfFile(Path.Combine(stock.Run, file)),
                Provenance.HashOfFile(Path.Combine(Out, file))
            )
        );

    /// <summary>Interrupts in the middle of the first sampling that follows a checkpoint.</summary>
    private sealed class Interrupter(string checkpoint, CancellationTokenSource interruption) : IRunObserver
    {
        public void ChainProgress(string model, int chain, FitPhase phase, int done, int planned)
        {
            if (phase == FitPhase.Sampling && File.Exists(checkpoint))
                interruption.Cancel();
        }
    }
}

using Sablefish.Bayes.Storage;
using Sablefish.Bayes.Tests.Cluster;

namespace Sablefish.Bayes.Tests;

/// <summary>A result that has changed on the disk is never used: it is made again, or refused by name.</summary>
[Collection(nameof(TinyRun))]
public sealed class DamagedResultTests(TinyRun whole) : IDisposable
{
    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    private string CopyOfRun() => SmallStock.Copy(whole.Run, scratch["run"]);

    [Theory]
    [InlineData("low/fit.json", "\"estimates\"", "\"value\": ")]
    [InlineData("run.json", "\"notice\"", "\"seed\": ")]
    [InlineData("ensemble.json", "\"mixture\"", "\"q025\": ")]
    public async Task AChangedDigitIsRefusedOnOpeningAndMendedByRepeatingTheRun(
        string file,
        string near,
        string key
    )
    {
        string run = CopyOfRun();
        StoredFile.ChangeDigit(Path.Combine(run, file), near, key);

        Assert.EndsWith(
            Path.GetFileName(file),
            Assert.Throws<InputException>(() => AssessmentRun.Open(run)).File
        );
        (await Shell.Sablefish("verify", run)).Exits(1);
        (await Shell.Sablefish(whole.RunInto(run))).Exits(3);

        TinyRun.AssertSameFiles(whole.Run, run);
    }

    [Theory]
    [InlineData("report RUN")]
    [InlineData("compare RUN RUN --out NEW")]
    [InlineData("simulate RUN --allow-unconverged --out NEW")]
    public async Task NothingIsMadeFromAChangedFit(string command)
    {
        string run = CopyOfRun();
        StoredFile.ChangeDigit(Path.Combine(run, "high/fit.json"), "\"estimates\"", "\"value\": ");
        string Place(string word) =>
            word == "RUN" ? run
            : word == "NEW" ? scratch["new"]
            : word;

        var outcome = await Shell.Sablefish([.. command.Split(' ').Select(Place)]);

        Assert.Contains("fit.json: the file is damaged", outcome.Exits(2).Error);
        Assert.False(Directory.Exists(scratch["new"]));
    }

    [Fact]
    public async Task NewDataAreNotCheckedAgainstARunWhoseOwnHaveChanged()
    {
        string run = CopyOfRun();
        StoredFile.ChangeDigit(Path.Combine(run, "data/catch.csv"), "1965,hook,");

        Assert.Contains(
            "have changed since",
            (await Shell.Sablefish("check", whole.Config, "--against", run)).Exits(2).Error
        );
    }

    [Fact]
    public async Task ARunIsFoundUnderItsNameInEitherUnicodeForm()
    {
        SmallStock.Copy(whole.Run, scratch["anne\u0301e"]);

        Assert.Contains(
            "low: already fitted",
            (await Shell.Sablefish(whole.RunInto(scratch["ann\u00e9e"]))).Exits(3).Error
        );
        Assert.Single(Directory.GetDirectories(scratch.Root));
    }

    [Fact]
    public async Task AChangedFitIsNotCopiedIntoANewRun()
    {
        string old = CopyOfRun();
        StoredFile.ChangeDigit(Path.Combine(old, "high/fit.json"), "\"estimates\"", "\"value\": ");

        (await Shell.Sablefish(whole.RunInto(scratch["new"], "--reuse", old))).Exits(3);

        TinyRun.AssertSameFiles(whole.Run, scratch["new"]);
    }

    [Fact]
    public async Task ReportMakesEveryCombinedFileAgain()
    {
        string run = CopyOfRun();
        string[] files = ["ensemble.json", "status.csv", "report.html"];
        foreach (
            string file in files
                .Select(name => Path.Combine(run, name))
                .Append(Directory.GetFiles(scratch["run/figures"])[0])
        )
            StoredFile.Halve(file);

        (await Shell.Sablefish("report", run)).Exits(3);

        Assert.Equal(StoredFile.Contents(whole.Run), StoredFile.Contents(run));
    }

    [Fact]
    public async Task ARunJsonThatIsCutShortIsWrittenAgainOnlyForTheSameFits()
    {
        string run = CopyOfRun();
        StoredFile.Halve(Path.Combine(run, "run.json"));
        string[] before = StoredFile.Contents(run);

        Assert.Contains(
            "run.json is damaged",
            (await Shell.Sablefish(whole.RunInto(run, "--seed", "2"))).Exits(2).Error
        );
        Assert.Equal(before, StoredFile.Contents(run));
        Assert.Contains("low: already fitted", (await Shell.Sablefish(whole.RunInto(run))).Exits(3).Error);
        TinyRun.AssertSameFiles(whole.Run, run);
    }

    [Theory]
    [InlineData("summary.json")]
    [InlineData("simulation.json")]
    [InlineData("trajectories.parquet")]
    [InlineData("statistics.csv")]
    public async Task RepeatingASimulationMendsIt(string file)
    {
        string[] command =
        [
            "simulate",
            CopyOfRun(),
            "--allow-unconverged",
            "--replicates",
            "2",
            "--format",
            "csv",
        ];
        Outcome first = (await Shell.Sablefish(command)).Exits(3);
        string folder = scratch["run/simulation"];
        SmallStock.Copy(folder, scratch["right"]);
        if (file.EndsWith(".json", StringComparison.Ordinal))
            StoredFile.ChangeDigit(
                Path.Combine(folder, file),
                file == "summary.json" ? "\"value\": " : "\"first_year\": "
            );
        else
            StoredFile.FlipByte(Path.Combine(folder, file), 100);

        (await Shell.Sablefish("verify", scratch["run"])).Exits(1);
        Assert.Equal(first.Output, (await Shell.Sablefish(command)).Exits(3).Output);

        TinyRun.AssertSameFiles(scratch["right"], folder);
    }

    [Fact]
    public async Task AChangedStudyIsFittedAgain()
    {
        string[] command = ["retro", whole.Config, "--mode-only", "--peels", "1", "--out", scratch["retro"]];
        await Shell.Sablefish(command);
        string right = File.ReadAllText(scratch["retro/retro.csv"]);
        string record = Directory.GetFiles(scratch["retro"], "fit.json", SearchOption.AllDirectories)[0];
        StoredFile.ChangeDigit(record, "\"spawning_biomass_1980\"", "\"value\": ");

        Assert.Contains("fit.json is missing or has changed", (await Shell.Sablefish(command)).Error);
        Assert.Equal(right, File.ReadAllText(scratch["retro/retro.csv"]));
    }

    [Fact]
    public async Task ChangedAdviceIsWorkedOutAgain()
    {
        string[] command = ["run", "nsei", "--mode-only", "--out", scratch["run"]];
        (await Shell.Sablefish(command)).Exits(0);
        string right = File.ReadAllText(scratch["run/abc.json"]);

        StoredFile.ChangeDigit(
            scratch["run/abc.json"],
            "\"cases\"",
            "\"label\"",
            "\"label\"",
            "\"objective\": "
        );
        (await Shell.Sablefish("verify", scratch["run"])).Exits(1);
        (await Shell.Sablefish(command)).Exits(0);
        Assert.Equal(right, File.ReadAllText(scratch["run/abc.json"]));

        StoredFile.ChangeDigit(scratch["run/abc.json"], "recommended_ABC_lb", "\"value\": ");
        (await Shell.Sablefish("report", scratch["run"])).Exits(0);
        Assert.Equal(right, File.ReadAllText(scratch["run/abc.json"]));
    }
}

namespace Sablefish.Bayes.Tests;

/// <summary>tests/stored holds a folder that each format version wrote. Never rewrite one: a later release must open it as it is.</summary>
public sealed class StoredFormatTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task ARunOfFormat1OpensVerifiesAndReports()
    {
        var run = SmallStock.Copy(Places.Repository("tests/stored/format-1"), scratch["run"]);

        Assert.Equal(4 * 10, AssessmentRun.Open(run).ReadDraws("base").Count);
        (await Shell.Sablefish("verify", run)).Exits(0);
        (await Shell.Sablefish("report", run)).Exits(3);
        Assert.Contains(
            "Harvest procedures in closed loop",
            File.ReadAllText(Path.Combine(run, "report.html"))
        );
        Assert.Contains(
            "other numerical code",
            (await Shell.Sablefish("run", run, "--out", run)).Exits(2).Error
        );
    }
}

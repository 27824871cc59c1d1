using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Output;
using Sablefish.Bayes.Storage.Runs;

namespace Sablefish.Bayes.Storage.Tests.Output;

public class RecordGapTests
{
#nullable enable
    private sealed record Stored(
        RunState State,
        IReadOnlyList<string> Names,
        Dictionary<string, string[]> Groups,
        double?[] Gaps
    );

    [Theory]
    [InlineData("\"failed\"", "[\"a\"]", "[]", true)]
    [InlineData("9", "[]", "[]", false)]
    [InlineData("1", "[]", "[]", false)]
    [InlineData("\"finished, failed\"", "[]", "[]", false)]
    [InlineData("\"failed\"", "[null]", "[]", false)]
    [InlineData("\"failed\"", "[]", "null", false)]
    [InlineData("\"failed\"", "[]", "[null]", false)]
    public void ARecordWithAValueThatIsNeverWrittenIsDamaged(
        string state,
        string names,
        string group,
        bool whole
    )
    {
        using var scratch = new ScratchFolder();
        File.WriteAllText(
            scratch["record.json"],
            $$"""{"format":1,"state":{{state}},"names":{{names}},"groups":{"a":{{group}}},"gaps":[null]}"""
        );

        Assert.Equal(whole, JsonFile.TryLoad<Stored>(scratch["record.json"], 1) is not null);
    }

    [Fact]
    public void ARunWithANullModelIsNamedAsDamaged()
    {
        using var scratch = new ScratchFolder();
        string stored = File.ReadAllText(Places.Repository("tests/stored/format-1/run.json"));
        File.WriteAllText(scratch["run.json"], stored.Replace("\"models\": [", "\"models\": [null,"));

        Assert.Contains(
            "damaged",
            Assert.Throws<InputException>(new RunFolder(scratch.Root).ReadManifest).Cause
        );
    }

    [Theory]
    [InlineData("con")]
    [InlineData("AUX")]
    [InlineData("Lpt1")]
    [InlineData("nul.txt")]
    public void NoFolderIsADeviceOfWindows(string name) =>
        Assert.DoesNotMatch(@"(?i)^(con|prn|aux|nul|com\d|lpt\d)(\.|$)", Names.Folder(name));
}

namespace Sablefish.Bayes.Tests;

public class InputCommandTests
{
    [Fact]
    public async Task ACopyOfTheReadyConfigIsUnderstoodAlike()
    {
        using var scratch = new ScratchFolder();
        (await Shell.Sablefish("init", scratch["mine"])).Exits(0);

        var copy = (await Shell.Sablefish("check", scratch["mine/config.toml"], "--format", "json"))
            .Exits(0)
            .Json;

        var ready = (await Shell.Sablefish("check", "bc", "--format", "json")).Exits(0).Json;
        Assert.Equal((string)ready["data_hash"], (string)copy["data_hash"]);
        Assert.Equal(ready["models"].ToJsonString(), copy["models"].ToJsonString());
        Assert.Equal(
            [0.5, 0.125, 0.125, 0.125, 0.125],
            copy["models"].AsArray().Select(model => (double)model["weight"])
        );
        Assert.True(File.Exists(scratch["mine/data/bc/README.md"]));
    }

    [Fact]
    public async Task InitOverwritesNothing()
    {
        using var scratch = new ScratchFolder();
        File.WriteAllText(scratch["config.toml"], "mine");

        (await Shell.Sablefish("init", scratch.Root)).Exits(2);

        Assert.Equal("mine", File.ReadAllText(Assert.Single(Directory.GetFileSystemEntries(scratch.Root))));
    }

    [Fact]
    public async Task CheckShowsTheDataTheParametersAndTheNotice()
    {
        var table = (await Shell.Sablefish("check", "bc", "--last-year", "2010", "--models", "hiProd")).Exits(
            0
        );
        var csv = (await Shell.Sablefish("check", "bc", "--format", "csv")).Exits(0);

        Assert.Contains("rec_dev_1974 to 2008", table.Output);
        Assert.Contains("not advice", table.Output);
        Assert.Equal(
            "31",
            csv.Rows.Single(row => row["source"] == "indices" && row["fleet"] == "trap")["count"]
        );
    }

    [Theory]
    [InlineData("no such file", "check", "nowhere.toml")]
    [InlineData("no such folder", "check", "bc", "--data", "nowhere")]
    [InlineData("Did you mean 'hiProd'?", "check", "bc", "--models", "hiPrd")]
    [InlineData("from 1966 to 2021", "check", "bc", "--last-year", "2030")]
    [InlineData("no ready config", "init", "nowhere", "--from", "cod")]
    [InlineData("Did you mean 'admb'?", "import", "adbm", "nowhere", "--out", "nowhere")]
    [InlineData("opModCatch.dat", "import", "admb", ".", "--out", "nowhere")]
    public async Task BadInputExitsWithTwoAndOneMessage(string cause, params string[] arguments)
    {
        var outcome = (await Shell.Sablefish(arguments)).Exits(2);

        Assert.Contains(cause, Assert.Single(outcome.Error.Trim().Split('\n')));
        Assert.Empty(outcome.Output);
    }

    [ReferenceFact]
    public async Task ImportSaysWhatItSetAside()
    {
        using var scratch = new ScratchFolder();

        var outcome = (
            await Shell.Sablefish(
                "import",
                "admb",
                Places.Reference("data/bc-admb-2018"),
                "--out",
                scratch.Root
            )
        ).Exits(0);

        Assert.Contains("1088 rows of trawl ages", outcome.Error);
        Assert.Equal(
            2018,
            (int)
                (await Shell.Sablefish("check", scratch.Root, "--format", "json")).Exits(0).Json["models"][0][
                    "last_year"
                ]
        );
    }
}

namespace Sablefish.Bayes.Tests;

[Collection(nameof(SmallStock))]
public sealed class ReuseTests(SmallStock stock) : IDisposable
{
    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    private string Read(string file) => File.ReadAllText(scratch[file]);

    [Fact]
    public async Task OtherWeightsSampleNothingAndGiveTheTableOfAFreshRun()
    {
        var config = SmallStock.Write(
            scratch.Root,
            SmallStock.Settings.Replace("0.75", "0.4").Replace("0.25", "0.6")
        );

        var reused = (
            await Shell.Sablefish("run", config, "--reuse", stock.Run, "--out", scratch["reused"])
        ).Exits(0);
        (await Shell.Sablefish("run", config, "--out", scratch["fresh"])).Exits(0);

        Assert.Equal(Read("fresh/status.csv"), Read("reused/status.csv"));
        Assert.NotEqual(File.ReadAllText(Path.Combine(stock.Run, "status.csv")), Read("reused/status.csv"));
        foreach (var model in (string[])["low", "high"])
        {
            // The record holds the sampler's seconds, which another fit would not repeat.
            Assert.Equal(
                File.ReadAllText(Path.Combine(stock.Run, model, "fit.json")),
                Read($"reused/{model}/fit.json")
            );
            Assert.Contains($"{model}: reusing the fit", reused.Error);
        }
    }

    [Fact]
    public async Task OnlyWhatIsNewOrDamagedIsFittedAndTheReasonIsGiven()
    {
        var old = SmallStock.Copy(stock.Run, scratch["old"]);
        File.AppendAllText(Path.Combine(old, "high/mode.json"), " ");
        var config = SmallStock.Write(
            scratch.Root,
            SmallStock.Settings.Replace("0.75", "0.5")
                + "[cases.more]\nmode_only = true\n[ensemble.third]\nweight = 0.25\n"
        );

        var outcome = (
            await Shell.Sablefish(
                "run",
                config,
                "--models",
                "low,high,more",
                "--reuse",
                old,
                "--out",
                scratch["new"]
            )
        ).Exits(0);
        var atMode = (
            await Shell.Sablefish(
                "run",
                config,
                "--models",
                "low",
                "--seed",
                "5",
                "--mode-only",
                "--reuse",
                old,
                "--out",
                scratch["b"]
            )
        );

        Assert.Contains("low: reusing the fit", outcome.Error);
        Assert.Matches("high is fitted anew.*damaged", outcome.Error);
        Assert.Matches("more is fitted anew.*no model of that name", outcome.Error);
        Assert.Matches("low is fitted anew.*its seed is 1", atMode.Exits(0).Error);
        Assert.Equal(File.ReadAllText(Path.Combine(stock.Run, "high/mode.json")), Read("new/high/mode.json"));
    }

    [Fact]
    public async Task AFolderThatIsNoRunIsRefusedBeforeAnythingIsWritten()
    {
        var outcome = await Shell.Sablefish(
            "run",
            stock.Config,
            "--reuse",
            scratch["none"],
            "--out",
            scratch["new"]
        );

        Assert.Contains("no such folder", outcome.Exits(2).Error);
        Assert.False(Directory.Exists(scratch["new"]));
    }
}

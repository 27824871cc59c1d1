using Sablefish.Bayes.Storage.Runs;

namespace Sablefish.Bayes.Tests;

/// <summary>A copy of one of the invented stocks under tests/, which a test may change, check and fit.</summary>
internal sealed class Invented : IDisposable
{
    private readonly ScratchFolder scratch = new();

    public Invented(string folder, string config = "config.toml")
    {
        SmallStock.Copy(Places.Repository($"tests/{folder}"), scratch.Root);
        Config = scratch[config];
    }

    public string Config { get; }

    public string Out => scratch["out"];

    public string this[string name] => scratch[name];

    public Invented Change(string old, string text)
    {
        Assert.Contains(old, File.ReadAllText(Config));
        File.WriteAllText(Config, File.ReadAllText(Config).Replace(old, text));
        return this;
    }

    public async Task<string> Refusal() => (await Shell.Sablefish("check", Config)).Exits(2).Error;

    public Task<Dictionary<string, StatusRow>> Mode() => Fit("--mode-only");

    public async Task<Dictionary<string, StatusRow>> Fit(params string[] options)
    {
        (await Shell.Sablefish(["run", Config, "--out", Out, .. options])).Exits(0);
        return AssessmentRun
            .Open(Out)
            .Status.Where(row => row.Model == "base")
            .ToDictionary(row => row.Quantity);
    }

    public void Dispose() => scratch.Dispose();
}

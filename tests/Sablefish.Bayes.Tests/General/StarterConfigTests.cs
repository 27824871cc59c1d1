using System.Text.Json.Nodes;
using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Tests.General;

/// <summary>The ready config <c>own-stock</c>, which names no family.</summary>
public sealed class StarterConfigTests : IDisposable
{
    private readonly ScratchFolder scratch = new();
    private readonly CodStock stock = new() { SurveyCv = _ => 0.2 };

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void ItsDataAreThoseOfTheSimulatedCod()
    {
        stock.WriteData(scratch["data"]);

        Assessment ready = AssessmentLoader.Load(new("own-stock"));
        Assessment simulated = AssessmentLoader.Load(new("own-stock") { DataFolder = scratch["data"] });

        Assert.Equal("age_structured", ready.Family.Name);
        Assert.Equal(simulated.DataHash, ready.DataHash);
        Assert.Empty(ready.Warnings);
    }

    [Fact]
    public async Task TheModeOfTheConfigThatInitWritesIsNearTheTruth()
    {
        stock.WriteData(scratch["truth"]);
        (await Shell.Sablefish("init", scratch["cod"], "--from", "own-stock")).Exits(0);

        (await Shell.Sablefish("run", scratch["cod"], "--mode-only", "--out", scratch["mode"])).Exits(0);
        JsonNode ours = (
            await Shell.Sablefish("eval", scratch["cod"], "--at", scratch["mode/base/mode.json"])
        )
            .Exits(0)
            .Json;

        // The survey's CV is 0.2.
        Assert.All(stock.SpawningBiomass, year =>
            Assert.InRange((double)ours["spawning_biomass"]![$"{year.Key}"]! / year.Value, 0.8, 1.2)
        );
    }

    [Fact]
    public async Task NamingTheFamilyChangesNothing()
    {
        (await Shell.Sablefish("init", scratch["cod"], "--from", "own-stock")).Exits(0);
        string config = await File.ReadAllTextAsync(scratch["cod/config.toml"]);
        await File.WriteAllTextAsync(scratch["cod/named.toml"], $"family = \"age_structured\"\n{config}");

        Assert.Equal(
            AssessmentLoader.Load(new(scratch["cod/named.toml"])).ResolvedToml,
            AssessmentLoader.Load(new(scratch["cod"])).ResolvedToml
        );
    }
}

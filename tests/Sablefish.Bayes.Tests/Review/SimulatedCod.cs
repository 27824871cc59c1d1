using System.Text.RegularExpressions;

namespace Sablefish.Bayes.Tests;

/// <summary>The cod of docs/explanation/bc.md, simulated with none of the model's code, and one finished run of that page's config.</summary>
public sealed class SimulatedCod : IAsyncLifetime, IDisposable
{
    public const int FirstYear = CodStock.FirstYear,
        LastYear = CodStock.LastYear;
    public const double B0 = CodStock.B0,
        M = CodStock.M;

    private readonly CodStock stock = new();
    private readonly ScratchFolder scratch = new();

    public static string Settings { get; } =
        Regex
            .Match(
                File.ReadAllText(Places.Repository("docs/explanation/bc.md")),
                "```toml\n(format = 1\nfamily = \"bc\".*?)```",
                RegexOptions.Singleline
            )
            .Groups[1]
            .Value;

    public string Config => scratch["config.toml"];

    public string Data => scratch["data"];

    public string Run => scratch["run"];

    /// <summary>In kt, at the start of each year.</summary>
    public Dictionary<int, double> SpawningBiomass => stock.SpawningBiomass;

    /// <summary>By the year in which the fish are of age 1.</summary>
    public Dictionary<int, double> Deviations => stock.Deviations;

    internal Outcome Outcome { get; private set; }

    public async Task InitializeAsync()
    {
        stock.WriteData(Data);
        File.WriteAllText(Config, Settings);
        Outcome = await Shell.Sablefish("run", Config, "--out", Run, "--format", "csv");
    }

    public Task DisposeAsync() => Task.CompletedTask;

    public void Dispose() => scratch.Dispose();
}

[CollectionDefinition(nameof(SimulatedCod))]
public sealed class SimulatedCodUsers : ICollectionFixture<SimulatedCod>;

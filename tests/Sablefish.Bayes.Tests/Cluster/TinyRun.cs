using Sablefish.Bayes.Storage.Runs;

namespace Sablefish.Bayes.Tests.Cluster;

/// <summary>Two models with too few draws to converge, and their run and simulation made in one go, to compare others with.</summary>
public sealed class TinyRun : IAsyncLifetime, IDisposable
{
    private const string Settings =
        SmallStock.Settings
        + """

            [sampler]
            chains = 2
            warmup = 40
            draws = 40

            [simulation]
            years = 12
            replicates = 45

            [objectives]
            target_year = 1996

            [procedures.gentle]
            rule.max_rate = 0.03

            """;

    private readonly ScratchFolder scratch = new();

    public string Config => scratch["small.toml"];

    public string Run => scratch["run"];

    public string Simulation => scratch["simulation"];

    public string[] RunInto(string folder, params string[] more) => ["run", Config, "--out", folder, .. more];

    public string[] SimulateInto(string folder, params string[] more) =>
        ["simulate", Run, "--allow-unconverged", "--out", folder, .. more];

    /// <summary>Asserts that the folders hold the same files, with the same bytes unless they record timings.</summary>
    public static void AssertSameFiles(string expected, string actual)
    {
        static bool HasTimings(string file) =>
            Path.GetFileName(file) is "run.json" or "fit.json" or "simulation.json" or "report.html";
        static IEnumerable<string> Contents(string folder) =>
            Directory
                .GetFiles(folder, "*", SearchOption.AllDirectories)
                .Order()
                .Select(file =>
                    Path.GetRelativePath(folder, file)
                    + (HasTimings(file) ? "" : $" {Provenance.HashOfFile(file)}")
                );
        Assert.Equal(Contents(expected), Contents(actual));
    }

    public async Task InitializeAsync()
    {
        SmallStock.Write(scratch.Root, Settings);
        (await Shell.Sablefish(RunInto(Run))).Exits(3);
        (await Shell.Sablefish(SimulateInto(Simulation))).Exits(3);
    }

    public Task DisposeAsync() => Task.CompletedTask;

    public void Dispose() => scratch.Dispose();
}

[CollectionDefinition(nameof(TinyRun))]
public sealed class TinyRunUsers : ICollectionFixture<TinyRun>;

namespace Sablefish.Bayes.Tests;

/// <summary>Two models of the first years of the shipped data, which fit in a moment, and one finished run of them.</summary>
public sealed class SmallStock : IAsyncLifetime, IDisposable
{
    public const string Settings = """
        format = 1
        family = "bc"
        data = "data"
        notice = "A <small> example."

        [model]
        last_year = 1984
        priors.B0 = { kind = "lognormal", median = 50, sd = 0.2 }

        [ensemble.low]
        weight = 0.75
        model.priors.h = { a = 200, b = 300 }

        [ensemble.high]
        weight = 0.25
        model.priors.h = { a = 400, b = 100 }

        """;

    private readonly ScratchFolder scratch = new();

    /// <summary>Sampled on two threads until converged.</summary>
    public string Run => scratch["run"];

    public string Config => scratch["small.toml"];

    internal Outcome Outcome { get; private set; }

    /// <summary>Writes a config, with the data beside it, and returns its path.</summary>
    public static string Write(string folder, string settings = Settings)
    {
        Copy(Places.Repository("configs/data/bc"), Path.Combine(folder, "data"));
        File.WriteAllText(Path.Combine(folder, "small.toml"), settings);
        return Path.Combine(folder, "small.toml");
    }

    public static string Copy(string from, string to)
    {
        foreach (var file in Directory.GetFiles(from, "*", SearchOption.AllDirectories))
        {
            var copy = Path.Combine(to, Path.GetRelativePath(from, file));
            Directory.CreateDirectory(Path.GetDirectoryName(copy));
            File.Copy(file, copy, overwrite: true);
        }
        return to;
    }

    public async Task InitializeAsync() =>
        Outcome = (
            await Shell.Sablefish(
                "run",
                Write(scratch.Root),
                "--out",
                Run,
                "--threads",
                "2",
                "--format",
                "csv"
            )
        ).Exits(0);

    public Task DisposeAsync() => Task.CompletedTask;

    public void Dispose() => scratch.Dispose();
}

[CollectionDefinition(nameof(SmallStock))]
public sealed class SmallStockUsers : ICollectionFixture<SmallStock>;

using Sablefish.Bayes.Storage.Output;
using Sablefish.Bayes.Storage.Runs;

namespace Sablefish.Bayes.Storage.Simulations;

/// <summary>Each has a place of its own in a run's folder, and a section in its report.</summary>
internal enum SimulationKind
{
    Simulation,
    Tuning,
    Scenarios,
    Decisions,
}

/// <summary>Where a simulation keeps its files.</summary>
internal sealed class SimulationFolder(string path)
{
    private readonly string root = UnicodeNames.OnDisk(path);

    public string Root => root;

    public string Manifest => Path.Combine(root, "simulation.json");

    public string Settings => Path.Combine(root, "settings.toml");

    public string Summary => Path.Combine(root, "summary.json");

    public string Statistics => Path.Combine(root, "statistics.csv");

    public string Performance => Path.Combine(root, "performance.csv");

    public string Tuning => Path.Combine(root, "tuning.csv");

    public string Effects => Path.Combine(root, "effects.csv");

    public string Decisions => Path.Combine(root, "decision_table.csv");

    public string LostYield => Path.Combine(root, "lost_yield.csv");

    public string Bias => Path.Combine(root, "bias.csv");

    public string Trajectories => Path.Combine(root, "trajectories.parquet");

    public string Replicates => Path.Combine(root, "replicates.parquet");

    public string States => Path.Combine(root, "states.parquet");

    public string Report => Path.Combine(root, "report.html");

    /// <summary>What only simulating can make.</summary>
    public IReadOnlyList<string> Results => [Summary, Trajectories, Replicates, States];

    /// <summary>What is made from the summary.</summary>
    public IReadOnlyList<string> Tables =>
        [Statistics, Performance, Tuning, Effects, Decisions, LostYield, Bias];

    /// <summary>Finished blocks of replicates, which are kept until they have been combined.</summary>
    public string Blocks => Path.Combine(root, "blocks");

    public static string NameOf(SimulationKind kind) => kind.ToString().ToLowerInvariant();

    public static SimulationFolder Of(RunFolder run, SimulationKind kind) =>
        new(Path.Combine(run.Root, NameOf(kind)));

    public bool IsPartOf(RunFolder run) =>
        Enum.GetValues<SimulationKind>().Any(kind => Path.GetRelativePath(Of(run, kind).Root, root) == ".");

    public SimulationManifest? ReadManifest() =>
        File.Exists(Manifest)
            ? TryReadManifest() ?? throw Damage.Of(Manifest, Damage.RepeatSimulation)
            : null;

    /// <summary>Null if it is damaged.</summary>
    public SimulationManifest? TryReadManifest() =>
        SealedJson.TryLoad<SimulationManifest>(Manifest, SimulationManifest.NewestFormat);

    public void Save(SimulationManifest manifest) => SealedJson.Save(manifest, Manifest);

    /// <summary>Whether a file of the finished simulation is missing or has changed.</summary>
    public bool IsDamaged(SimulationManifest manifest, string file) =>
        Checksums.ShowDamage(manifest.Files, root, file);

    /// <summary>Makes this process the only writer of all but the blocks, each of which has another lock.</summary>
    public async Task<IDisposable> LockAsync(CancellationToken cancellation)
    {
        Directory.CreateDirectory(root);
        IDisposable held = await FileLock.AcquireAsync(
            Path.Combine(root, ".lock"),
            onWait: null,
            cancellation
        );
        foreach (string file in (string[])[Manifest, Settings, .. Results, .. Tables, Report])
            AtomicFile.RemoveLeftovers(file);
        AtomicFile.RemoveLeftoversUnder(root, "figures", "tables");
        return held;
    }
}

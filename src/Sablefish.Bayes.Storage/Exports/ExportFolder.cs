using Sablefish.Bayes.Storage.Output;
using Sablefish.Bayes.Storage.Runs;

namespace Sablefish.Bayes.Storage.Exports;

/// <summary>The contents of <c>export.json</c>.</summary>
internal sealed record ExportManifest
{
    public const int NewestFormat = 1;

    public int Format { get; init; } = NewestFormat;

    public required RunState State { get; init; }

    public string ProductVersion { get; init; } = Provenance.Version;

    public required string RunHash { get; init; }

    public required long Seed { get; init; }

    public required int Draws { get; init; }

    /// <summary>Whether every draw is of a converged fit.</summary>
    public required bool Converged { get; init; }

    public required IReadOnlyList<string> Warnings { get; init; }

    /// <summary>The SHA-256 of each table's file, by the table's name. Parquet alone would not notice a changed byte.</summary>
    public IReadOnlyDictionary<string, string> Tables { get; init; } = new Dictionary<string, string>();
}

/// <summary>Where an export keeps its files.</summary>
internal sealed class ExportFolder(string path)
{
    /// <summary>Its name in a run's folder.</summary>
    public const string UsualName = "export";

    private const string LockName = ".lock";

    /// <summary>Every table that an export may have.</summary>
    public static IReadOnlyList<string> TableNames { get; } =
    ["draws", "quantities", "stock", "years", "numbers", "fishing", "biology", "selectivity", "shares"];

    public string Root { get; } = UnicodeNames.OnDisk(path);

    public string Manifest => Path.Combine(Root, "export.json");

    public string FileOf(string table) => Path.Combine(Root, $"{table}.parquet");

    public ExportManifest ReadFinished()
    {
        if (!File.Exists(Manifest))
            throw new InputException(
                Root,
                null,
                "there is no export here. Make one with `sablefish export RUN`."
            );
        ExportManifest manifest = JsonFile.Load<ExportManifest>(Manifest, ExportManifest.NewestFormat);
        return manifest.State == RunState.Finished
            ? manifest
            : throw new InputException(Root, null, "this export is not finished. Repeat the export command.");
    }

    /// <summary>Takes the folder for this process, marks it unfinished, and removes the tables of any earlier export.</summary>
    public IDisposable Begin(ExportManifest manifest)
    {
        if (File.Exists(Root))
            throw new InputException(Root, null, "this is a file, and an export needs a folder.");
        bool holdsOthers = Directory
            .CreateDirectory(Root)
            .EnumerateFileSystemInfos()
            .Any(entry => !entry.Name.StartsWith('.'));
        if (holdsOthers && !File.Exists(Manifest))
            throw new InputException(
                Root,
                null,
                "this folder holds something else. Give --out a new or empty one."
            );
        FileStream held = FileLock.TryAcquire(Path.Combine(Root, LockName))
            ?? throw new InputException(Root, null, "another export is being written here.");
        try
        {
            JsonFile.Save(manifest, Manifest);
            foreach (string file in TableNames.Select(FileOf))
            {
                AtomicFile.RemoveLeftovers(file);
                AtomicFile.Delete(file);
            }
            return held;
        }
        catch
        {
            held.Dispose();
            throw;
        }
    }
}

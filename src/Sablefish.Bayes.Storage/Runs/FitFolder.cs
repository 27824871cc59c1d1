using Sablefish.Bayes.Storage.Output;

namespace Sablefish.Bayes.Storage.Runs;

/// <summary>Where one fit keeps its files.</summary>
internal sealed class FitFolder(string root)
{
    public string Root => root;

    public string Record => Path.Combine(root, "fit.json");

    public string Draws => Path.Combine(root, "draws.parquet");

    public string Diagnostics => Path.Combine(root, "diagnostics.csv");

    public string Mode => Path.Combine(root, "mode.json");

    public string Checkpoint => Path.Combine(root, "checkpoint.bin");

    public IReadOnlyList<string> Results => [Draws, Diagnostics, Mode];

    /// <summary>Makes this process the folder's only writer, and clears away what a killed one left.</summary>
    public async Task<IDisposable> LockAsync(Action onWait, CancellationToken cancellation)
    {
        Directory.CreateDirectory(root);
        IDisposable held = await FileLock.AcquireAsync(Path.Combine(root, ".lock"), onWait, cancellation);
        foreach (string file in (string[])[.. Results, Record, Checkpoint])
            AtomicFile.RemoveLeftovers(file);
        return held;
    }

    /// <summary>Marks the results written so far as the finished fit.</summary>
    public FitRecord Publish(FitRecord record)
    {
        record = record with
        {
            Files = Results
                .Where(File.Exists)
                .ToDictionary(file => Path.GetFileName(file), Provenance.HashOfFile),
        };
        JsonFile.Save(record, Record);
        return record;
    }

    /// <summary>The finished fit with this hash. Throws if its record is missing, unreadable or of other inputs.</summary>
    public FitRecord Read(string hash)
    {
        FitRecord record = JsonFile.Load<FitRecord>(Record, FitRecord.NewestFormat);
        return record.Hash == hash
            ? record
            : throw new InputException(Record, null, "this fit was made from other inputs than its run's.");
    }

    /// <summary>The finished fit, or null if there is none or, after a message to <paramref name="onDamage"/>, if it is damaged.</summary>
    public FitRecord? TryRead(string hash, Action<string> onDamage)
    {
        if (!File.Exists(Record))
            return null;
        FitRecord? record = JsonFile.TryLoad<FitRecord>(Record, FitRecord.NewestFormat) is null
            ? null
            : Read(hash);
        string? damaged = record is null ? Record : Results.FirstOrDefault(file => !IsIntact(record, file));
        if (damaged is null)
            return record;
        onDamage($"{damaged} is missing or has changed since it was written, so the fit is done again.");
        return null;
    }

    public static bool IsIntact(FitRecord record, string file) =>
        !record.Files.TryGetValue(Path.GetFileName(file), out string? hash)
        || (File.Exists(file) && Provenance.HashOfFile(file) == hash);
}

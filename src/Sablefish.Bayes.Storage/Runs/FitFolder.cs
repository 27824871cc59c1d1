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

    /// <summary>Where a finished fit's chains stopped.</summary>
    public string Chains => Path.Combine(root, "chains.bin");

    /// <summary>Makes this process the folder's only writer, and clears away what a killed one left.</summary>
    public async Task<IDisposable> LockAsync(Action onWait, CancellationToken cancellation)
    {
        Directory.CreateDirectory(root);
        IDisposable held = await FileLock.LeaseAsync(Path.Combine(root, ".lock"), onWait, cancellation);
        foreach (string file in (string[])[.. Results, Record, Checkpoint, Chains])
            AtomicFile.RemoveLeftovers(file);
        return held;
    }

    /// <summary>Marks the results written so far as the finished fit.</summary>
    public FitRecord Publish(FitRecord record)
    {
        record = record with { NumericalCode = NumericalCode.OfFits, Files = Checksums.Of(root, Results) };
        SealedJson.Save(record, Record);
        return record;
    }

    /// <summary>The finished fit with this hash. Throws if its record is missing, damaged or of other inputs.</summary>
    public FitRecord Read(string hash) =>
        File.Exists(Record)
            ? Require(hash, SealedJson.Load<FitRecord>(Record, FitRecord.NewestFormat, Damage.RepeatRun))
            : throw Damage.Of(Record, Damage.RepeatRun);

    /// <summary>
    /// The finished fit, or null if there is none or, after a message to <paramref name="onDamage"/>, if it is damaged or of other code.
    /// </summary>
    public FitRecord? TryRead(string hash, Action<string> onDamage)
    {
        if (!File.Exists(Record))
            return null;
        FitRecord? record = SealedJson.TryLoad<FitRecord>(Record, FitRecord.NewestFormat);
        if (record is not null && record.NumericalCode != NumericalCode.OfFits)
        {
            onDamage(
                $"{Record} was made by {NumericalCode.Other(record.ProductVersion)}, so the fit is done again."
            );
            return null;
        }
        string? damaged = record is null ? Record : FirstDamaged(Require(hash, record));
        if (damaged is null)
            return record;
        onDamage(Damage.Redone(damaged, "fit"));
        return null;
    }

    /// <summary>Throws if a file lies beside the record of a fit, and is not as that fit wrote it.</summary>
    public static void RefuseIfDamaged(string file)
    {
        string record = new FitFolder(Path.GetDirectoryName(Path.GetFullPath(file))!).Record;
        FitRecord? fit = File.Exists(record)
            ? SealedJson.TryLoad<FitRecord>(record, FitRecord.NewestFormat)
            : null;
        if (fit is not null && !IsIntact(fit, Path.GetFullPath(file)))
            throw Damage.Of(file, Damage.RepeatRun);
    }

    public static bool IsIntact(FitRecord record, string file) =>
        !Checksums.ShowDamage(record.Files, Path.GetDirectoryName(file)!, file);

    private string? FirstDamaged(FitRecord record) => Results.FirstOrDefault(file => !IsIntact(record, file));

    private FitRecord Require(string hash, FitRecord record) =>
        record.Hash == hash
            ? record
            : throw new InputException(Record, null, "this fit was made from other inputs than its run's.");
}

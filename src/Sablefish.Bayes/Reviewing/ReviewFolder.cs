using Sablefish.Bayes.Storage;
using Sablefish.Bayes.Storage.Output;
using Sablefish.Bayes.Storage.Review;
using Sablefish.Bayes.Storage.Runs;

namespace Sablefish.Bayes.Reviewing;

/// <summary>The contents of <c>review.json</c>. The run and the studies keep their own records.</summary>
internal sealed record ReviewManifest
{
    public const int NewestFormat = 1;

    public int Format { get; init; } = NewestFormat;

    public string ProductVersion { get; init; } = Provenance.Version;

    public RunState State { get; init; }

    /// <summary>Whether every model of the run has converged draws.</summary>
    public bool Converged { get; init; }

    /// <summary>The checksums of the document, its workbook, and its figures and tables.</summary>
    public IReadOnlyDictionary<string, string> Files { get; init; } = Checksums.None;
}

/// <summary>Where a review keeps its files.</summary>
internal sealed class ReviewFolder(string path)
{
    // The document lies as a run's does, and has the same lock.
    private readonly RunFolder common = new(path);

    public string Root => common.Root;

    public string Manifest => Path.Combine(Root, "review.json");

    public string Report => common.Report;

    public string Workbook => Path.Combine(Root, "tables.xlsx");

    public string ProjectionKeys => Path.Combine(Root, "projection.toml");

    public RunFolder Run => new(Path.Combine(Root, "run"));

    public bool HoldsReview => File.Exists(Manifest);

    public RunFolder Study(StudyKind kind) => new(Path.Combine(Root, Storage.Review.Study.Word(kind)));

    /// <summary>Null if it is missing or damaged.</summary>
    public ReviewManifest? TryReadManifest() =>
        HoldsReview ? SealedJson.TryLoad<ReviewManifest>(Manifest, ReviewManifest.NewestFormat) : null;

    public Task<IDisposable> LockAsync(CancellationToken cancellation) => common.LockAsync(cancellation);

    /// <summary>Marks the folder as a review's, unless it holds something else.</summary>
    public async Task ClaimAsync(CancellationToken cancellation)
    {
        if (File.Exists(Root) || !(HoldsReview || JobPlace.IsVacant(Root)))
        {
            string hint = File.Exists(common.Manifest)
                ? " To take the fits of this run, give it with --reuse."
                : "";
            throw new InputException(
                Root,
                null,
                $"this is not an empty folder, or an earlier review. Nothing was changed. Choose another with --out.{hint}"
            );
        }
        using IDisposable held = await LockAsync(cancellation);
        if (TryReadManifest() is null)
            SealedJson.Save(new ReviewManifest(), Manifest);
    }

    /// <summary>The caller holds the lock.</summary>
    public void Finish(bool converged, IEnumerable<string> exhibits) =>
        SealedJson.Save(
            new ReviewManifest
            {
                State = RunState.Finished,
                Converged = converged,
                Files = Checksums.Of(Root, [Report, Workbook, .. exhibits]),
            },
            Manifest
        );
}

using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Storage;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Output;
using Sablefish.Bayes.Storage.Runs;

namespace Sablefish.Bayes.Fitting;

/// <summary>Copies into a new run the finished fits of an old one that have the same hash, and so would come out the same.</summary>
internal sealed class FitReuse(RunFolder old)
{
    // Read at once, so that a wrong path is refused before a new folder is made.
    private readonly RunManifest manifest = old.ReadManifest();

    public async Task CopyAsync(
        IReadOnlyList<FitUnit> units,
        Assessment assessment,
        Workers workers,
        IRunObserver observer
    )
    {
        foreach (FitUnit unit in units.Where(unit => !unit.IsPublished))
        {
            RunMember? earlier = manifest.Models.FirstOrDefault(member => member.Name == unit.Member.Name);
            string? obstacle =
                earlier is null ? "it has no model of that name"
                : earlier.Hash != unit.Hash
                    ? manifest.HowItDiffers(
                        earlier,
                        unit.Member,
                        assessment.DataHash,
                        assessment.Sampler.Seed
                    )
                : earlier.MinDraws > (unit.Member.MinDraws ?? 0) ? "its fit there was extended to more draws"
                : await TryCopyAsync(old.Fit(earlier), unit, workers, observer) ? null
                : "its fit there is unfinished or damaged";
            if (obstacle is null)
                observer.Note($"{unit.Member.Name}: reusing the fit in {old.Root}");
            else
                observer.Warn(
                    $"{unit.Member.Name} is fitted anew, and not taken from {old.Root}: {obstacle}."
                );
        }
    }

    private static async Task<bool> TryCopyAsync(
        FitFolder source,
        FitUnit unit,
        Workers workers,
        IRunObserver observer
    )
    {
        if (source.TryRead(unit.Hash, observer.Warn) is not { Failure: null })
            return false;
        using IDisposable held = await unit.Folder.LockAsync(() => { }, workers.Cancellation);
        // The record goes last, since it marks the fit as done.
        foreach (string file in source.Results.Append(source.Chains).Append(source.Record).Where(File.Exists))
        {
            using FileStream bytes = InputStream.OpenShared(file);
            AtomicFile.Write(Path.Combine(unit.Folder.Root, Path.GetFileName(file)), bytes.CopyTo);
        }
        return true;
    }
}

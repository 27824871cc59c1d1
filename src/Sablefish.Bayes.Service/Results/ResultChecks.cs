using System.Collections.Concurrent;
using Microsoft.Net.Http.Headers;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Service.Api;
using Sablefish.Bayes.Service.Jobs;
using Sablefish.Bayes.Storage;
using Sablefish.Bayes.Storage.Output;
using Sablefish.Bayes.Storage.Runs;

namespace Sablefish.Bayes.Service.Results;

/// <summary>
/// Checks the bytes of a result before they are sent, and makes a damaged table, figure or report again. A file is read whole the
/// first time, and after that only in the range that is asked for.
/// </summary>
internal sealed class ResultChecks(JobStore store, HeavyWork heavy, Action<string> log)
{
    private readonly ConcurrentDictionary<string, BlockChecksums> passed = [];

    /// <summary>The damaged files of a finished job; or those that still are, after a try to <paramref name="restore"/> the derived ones.</summary>
    public Task<IReadOnlyList<string>> FindDamageAsync(
        JobRecord job,
        bool restore,
        CancellationToken cancellation
    ) =>
        heavy.RunAsync<IReadOnlyList<string>>(
            async () =>
            {
                HashSet<string> damaged = [];
                void Blame(InputException damage, string name) =>
                    damaged.Add(
                        damage.File.StartsWith(
                            store.Results(job) + Path.DirectorySeparatorChar,
                            StringComparison.Ordinal
                        )
                            ? Checksums.NameOf(store.Results(job), damage.File)
                            : name
                    );
                try
                {
                    var results = JobResults.Open(store, job);
                    foreach (string name in results.Expected)
                    {
                        cancellation.ThrowIfCancellationRequested();
                        try
                        {
                            // Once something else is lost, nothing can be derived.
                            if (restore && damaged.Count == 0)
                                await CheckOrRestoreAsync(job, name, cancellation);
                            else
                                Check(results, name);
                        }
                        catch (InputException damage)
                        {
                            Blame(damage, name);
                        }
                    }
                }
                catch (InputException damage)
                {
                    Blame(damage, Path.GetFileName(damage.File));
                }
                return [.. damaged.Order(StringComparer.Ordinal)];
            },
            cancellation
        );

    public void Forget(JobRecord deleted)
    {
        foreach (
            string path in passed.Keys.Where(path =>
                path.StartsWith(store.Results(deleted), StringComparison.Ordinal)
            )
        )
            passed.TryRemove(path, out _);
    }

    /// <summary>Returns the file's SHA-256, or throws if it is damaged for good. With no range, none of its bytes will be sent.</summary>
    public async Task<string> RequireAsync(
        JobRecord job,
        string name,
        RangeItemHeaderValue? range,
        CancellationToken cancellation
    )
    {
        string path = Path.Combine(store.Results(job), name);
        if (passed.TryGetValue(path, out BlockChecksums? known) && known.StillHold(path, range))
            return known.Whole;
        return await heavy.RunAsync(() => CheckOrRestoreAsync(job, name, cancellation), cancellation);
    }

    private async Task<string> CheckOrRestoreAsync(JobRecord job, string name, CancellationToken cancellation)
    {
        var results = JobResults.Open(store, job);
        try
        {
            return Check(results, name);
        }
        catch (InputException damage) when (results.IsDerived(name))
        {
            log($"warning: {damage.File} is damaged, so the tables and report of {job.Id} are made again.");
            await results.RestoreAsync(new Workers(1, cancellation));
            return Check(JobResults.Open(store, job), name);
        }
    }

    private string Check(JobResults results, string name)
    {
        string path = Path.Combine(results.Root, name);
        string? recorded = results.ChecksumOf(name);
        if (recorded is null)
            results.CheckWithoutChecksum(name);
        BlockChecksums? found = File.Exists(path) ? new(path) : null;
        if (found is null || (recorded is not null && found.Whole != recorded))
            throw Damage.Of(path, Damage.RepeatRun);
        passed[path] = found;
        return found.Whole;
    }
}

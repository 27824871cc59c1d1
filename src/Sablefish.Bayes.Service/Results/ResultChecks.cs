using System.Collections.Concurrent;
using Microsoft.Net.Http.Headers;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Service.Api;
using Sablefish.Bayes.Service.Jobs;
using Sablefish.Bayes.Storage;
using Sablefish.Bayes.Storage.Output;

namespace Sablefish.Bayes.Service.Results;

/// <summary>
/// Checks the bytes of a result before they are sent, and makes a damaged table, figure or report again. A file is read whole the
/// first time, and after that only in the range that is asked for.
/// </summary>
internal sealed class ResultChecks(JobStore store, HeavyWork heavy, Action<string> log)
{
    private readonly ConcurrentDictionary<string, BlockChecksums> passed = [];

    /// <summary>Whether doing a finished job again would mend its results.</summary>
    public Task<bool> CanBeMendedAsync(JobRecord job, CancellationToken cancellation) =>
        heavy.RunAsync(
            () =>
                Task.FromResult(
                    job.Kind == JobKind.Run
                        ? RunResults.CanBeMended(new(store.Results(job)))
                        : SimulationResults.CanBeMended(new(store.Results(job)))
                ),
            cancellation
        );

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

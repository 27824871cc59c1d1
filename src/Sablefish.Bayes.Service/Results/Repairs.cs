using System.Net;
using Sablefish.Bayes.Service.Jobs;
using Sablefish.Bayes.Storage;

namespace Sablefish.Bayes.Service.Results;

/// <summary>Makes a finished job's damaged files again, with the numbers that they had.</summary>
internal sealed class Repairs(JobQueue queue, JobStore store, ResultChecks checks)
{
    /// <summary>Tables, figures and reports are made at once. For anything else the job is queued again.</summary>
    public async Task<JobRecord> RepairAsync(Job job, CancellationToken cancellation)
    {
        JobRecord record = job.Record;
        IReadOnlyList<string> lost = await checks.FindDamageAsync(record, restore: true, cancellation);
        if (lost.Count == 0)
            return record;

        JobResults? results = TryOpen(record);
        if (!(results?.IsOfThisCode ?? record.IsOfThisCode()))
            throw new RefusalException(
                HttpStatusCode.Conflict,
                $"{lost[0]} is damaged. An earlier version of Sablefish.Bayes made it, and this one would give other numbers. "
                    + $"Repeat the {record.Type().Noun} as a new one."
            );
        new JobInputs(store, queue, record, store.Upload(record.Id)).RequireAsAccepted();
        return await queue.RedoAsync(job, fromNothing: results is not { MendsItself: true });
    }

    private JobResults? TryOpen(JobRecord job)
    {
        try
        {
            return JobResults.Open(store, job);
        }
        catch (InputException)
        {
            return null;
        }
    }
}

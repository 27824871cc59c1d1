using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Service.JobTypes;
using Sablefish.Bayes.Service.Results;
using Sablefish.Bayes.Service.Temporal;
using Sablefish.Bayes.Storage;
using Sablefish.Bayes.Storage.Runs;
using Sablefish.Bayes.Units;

namespace Sablefish.Bayes.Service.Jobs;

/// <summary>Hands the queue's jobs to a runner, in order, until the service shuts down. Quick ones have a place of their own.</summary>
internal sealed class Dispatcher(
    JobQueue queue,
    JobStore store,
    IJobRunner runner,
    int threads,
    Action<string> log
)
{
    public Task RunAsync(CancellationToken shutdown) =>
        Task.WhenAll(
            Enumerable
                .Repeat(false, runner.Places)
                .Append(true)
                .Select(quick => Task.Run(() => KeepWorkingAsync(quick, shutdown), shutdown))
                .Append(Task.Run(() => DescribeOlderRunsAsync(shutdown), shutdown))
        );

    private async Task KeepWorkingAsync(bool quick, CancellationToken shutdown)
    {
        while (true)
        {
            Job job = await queue.TakeAsync(quick, shutdown);
            using CancellationTokenSource stop = job.Stop!;
            log($"{job.Record.Id}: running");
            await queue.ReleaseAsync(job, await OutcomeAsync(job, stop.Token));
            JobRecord now = job.Record;
            if (now.HasEnded())
                log($"{now.Id}: {now.State.ToString().ToLowerInvariant()}. {now.Error}".TrimEnd());
        }
    }

    private async Task<Func<JobRecord, JobRecord>?> OutcomeAsync(Job job, CancellationToken stop)
    {
        var inputs = new JobInputs(store, queue, job.Record, store.Upload(job.Record.Id));
        JobType type = job.Record.Type();
        void Waiting(string? why)
        {
            job.Change(record => record with { WaitingFor = why });
            if (why is not null)
                log($"{job.Record.Id}: {why}");
        }
        try
        {
            inputs.RequireAsAccepted();
            if (type.IsQuick)
                store.ClearResults(job.Record);
            JobOutcome outcome = await type.RunAsync(
                inputs,
                new(new Workers(threads, stop), runner.Units(Waiting), job)
            );
            IReadOnlyDictionary<string, string>? files = type.OwnRecords(store, job.Record) is null
                ? PlainResults.ChecksumsOf(inputs.Folder)
                : null;
            return record =>
                record with
                {
                    State = JobState.Finished,
                    Converged = outcome.Converged,
                    Succeeded = outcome.Succeeded,
                    NumericalCode = NumericalCode.OfSimulations,
                    Files = files,
                    Warnings = [.. outcome.Caveats.Concat(record.Warnings).Select(inputs.Text.Of).Distinct()],
                };
        }
        catch (Exception) when (stop.IsCancellationRequested)
        {
            return null;
        }
        // No job may take the service down with it.
        catch (Exception error)
        {
            if (
                error
                is not (
                    InputException
                    or RefusalException
                    or UnitFailedException
                    or ClusterException
                    or IOException
                )
            )
                log($"{job.Record.Id}: {error}");
            return record => record with { State = JobState.Failed, Error = inputs.Text.Of(error.Message) };
        }
    }

    /// <summary>The records of an earlier format do not say what a run fitted, but its folder does.</summary>
    private async Task DescribeOlderRunsAsync(CancellationToken shutdown)
    {
        foreach (JobRecord run in queue.NewestFirst.Where(job => job is { Kind: JobKind.Run, Data: null }))
        {
            shutdown.ThrowIfCancellationRequested();
            try
            {
                var folder = new RunFolder(store.Results(run));
                // The hash that its report shows, which another version may have reckoned in another way.
                FittedData data = FittedData.Of(folder.LoadInputs()) with
                {
                    Hash = folder.ReadManifest().DataHash,
                };
                await queue.AmendAsync(queue.Find(run.Kind, run.Id), record => record with { Data = data });
            }
            catch (Exception error) when (error is InputException or IOException or RefusalException)
            {
                // It has not begun, or is damaged or deleted. Its page says as much.
            }
        }
    }
}

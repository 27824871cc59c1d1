using Sablefish.Bayes.Fitting;
using Sablefish.Bayes.Reports;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Storage;
using Sablefish.Bayes.Storage.Runs;
using Sablefish.Bayes.Storage.Simulations;

namespace Sablefish.Bayes.Service.Jobs;

/// <summary>Hands the queue's jobs to a runner, in order, until the service shuts down.</summary>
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
                .Range(0, runner.Places)
                .Select(_ => Task.Run(() => KeepWorkingAsync(shutdown), shutdown))
        );

    private async Task KeepWorkingAsync(CancellationToken shutdown)
    {
        while (true)
        {
            Job job = await queue.TakeAsync(shutdown);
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
        var inputs = new JobInputs(store, job.Record, store.Upload(job.Record.Id));
        try
        {
            inputs.RequireAsAccepted();
            var workers = new Workers(threads, stop);
            (bool converged, IReadOnlyList<string> caveats) = await (
                job.Record.Kind == JobKind.Run
                    ? FitAsync(job, inputs, workers)
                    : SimulateAsync(job, inputs, workers)
            );
            return record =>
                record with
                {
                    State = JobState.Finished,
                    Converged = converged,
                    Warnings = [.. caveats.Concat(record.Warnings).Select(inputs.Text.Of).Distinct()],
                };
        }
        catch (Exception) when (stop.IsCancellationRequested)
        {
            return null;
        }
        // No job may take the service down with it.
        catch (Exception error)
        {
            if (error is not (InputException or FitFailedException or IOException))
                log($"{job.Record.Id}: {error}");
            return record => record with { State = JobState.Failed, Error = inputs.Text.Of(error.Message) };
        }
    }

    private async Task<(bool, IReadOnlyList<string>)> FitAsync(Job job, JobInputs inputs, Workers workers)
    {
        var folder = new RunFolder(store.Results(job.Record));
        await RunJob.RunAsync(
            inputs.Load().Assessment,
            folder,
            job.Record.Run!.ModeOnly,
            workers,
            job,
            runner.Units(_ => { })
        );
        FinishedRun run = FinishedRun.Open(folder.Root);
        foreach (PublishedFit fit in run.Fits)
            job.FitFinished(fit.Record, reused: true);
        return (run.Converged, [.. run.Caveats, .. RunTables.Remarks(run)]);
    }

    private async Task<(bool, IReadOnlyList<string>)> SimulateAsync(
        Job job,
        JobInputs inputs,
        Workers workers
    )
    {
        await Simulating.SimulationJob.RunAsync(
            inputs.SimulationRequest(),
            workers,
            new(job.Warn, job.Worked),
            runner.Units(_ => { })
        );
        FinishedSimulation simulation = FinishedSimulation.TryOpen(new(store.Results(job.Record)))
            ?? throw new IOException("The simulation left no results.");
        return (simulation.Manifest.Converged, simulation.Caveats);
    }
}

using System.Diagnostics;
using Sablefish.Bayes.Fitting;
using Sablefish.Bayes.Programs;
using Sablefish.Bayes.Reports.Review;
using Sablefish.Bayes.Reports.Simulations;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Simulation.Performance;
using Sablefish.Bayes.Storage;
using Sablefish.Bayes.Storage.Output;
using Sablefish.Bayes.Storage.Runs;
using Sablefish.Bayes.Storage.Simulations;
using Sablefish.Bayes.Units;

namespace Sablefish.Bayes.Simulating;

/// <summary>Hears of a simulation, from any thread.</summary>
/// <param name="Warn">Takes what the user should know.</param>
/// <param name="Progress">Takes the name of the work, its finished blocks and all its blocks.</param>
internal sealed record SimulationListener(Action<string> Warn, Action<string, int, int> Progress)
{
    public static SimulationListener Silent { get; } = new(_ => { }, (_, _, _) => { });
}

/// <summary>The <c>simulate</c> job: claim a folder, run the plan's units, and combine them.</summary>
internal static class SimulationJob
{
    public static async Task<FinishedSimulation> RunAsync(
        SimulationRequest request,
        Workers workers,
        SimulationListener listener,
        IUnitRunner? runner = null
    )
    {
        using Activity? span = Telemetry.Start("simulate")?.SetTag("sablefish.folder", request.Run);
        runner ??= LocalUnits.Runner;
        SimulationPlan plan = await SimulationPlan.MakeAsync(request, workers, listener.Warn);
        bool finished = await PrepareAsync(plan, workers.Cancellation);
        if (!finished && request.Tune)
        {
            TunedRate tuned = await Tuner.TuneAsync(plan.Config.Bracket, plan.Scorecard, rate =>
                TryAsync(plan.AtRate(rate), workers, listener, runner)
            );
            return await CombineAsync(plan.AtRate(tuned.Rate), tuned, workers, listener.Warn);
        }
        if (!finished)
            await RunUnitsAsync(plan, workers, listener, runner);
        return await CombineAsync(plan, tuned: null, workers, listener.Warn);
    }

    /// <summary>
    /// Claims the folder, or finds that it was claimed for these inputs. Returns whether the simulation is already finished.
    /// </summary>
    public static async Task<bool> PrepareAsync(SimulationPlan plan, CancellationToken cancellation)
    {
        SimulationFolder folder = plan.Folder;
        if (File.Exists(folder.Root))
            throw new InputException(folder.Root, null, "this is a file, and a folder is needed.");
        using IDisposable held = await folder.LockAsync(cancellation);
        SimulationManifest? earlier = folder.ReadManifest();
        if (
            earlier is null
            && Directory
                .EnumerateFileSystemEntries(folder.Root)
                .Any(entry => !Path.GetFileName(entry).StartsWith('.'))
        )
            throw new InputException(
                folder.Root,
                null,
                "this folder holds other files. Choose a new or empty one with --out."
            );
        if (earlier is { State: RunState.Failed } && earlier.Hash != plan.Manifest.Hash)
        {
            // Its program was at fault, and has been changed.
            RemoveBlocks(folder);
            earlier = null;
        }
        bool same = earlier is null || earlier.Hash == plan.Manifest.Hash;
        bool ownCode =
            !plan.Manifest.DecisionTable && plan.Candidates.Any(candidate => candidate.Settings is null);
        if (ownCode && (!same || earlier?.State == RunState.Finished))
        {
            throw new InputException(
                folder.Root,
                null,
                "this folder holds a simulation already, and your own procedures may have changed since. "
                    + "Choose another folder, or delete this one."
            );
        }
        if (!same)
        {
            throw new InputException(
                folder.Root,
                null,
                "this folder holds a simulation of other draws, procedures, replicates, settings or seed. "
                    + "Choose another with --out, or delete this one."
            );
        }
        if (earlier is null)
            JsonFile.Save(plan.Manifest, folder.Manifest);
        AtomicFile.WriteText(folder.Settings, plan.Config.Toml);
        return IsFinished(folder);
    }

    /// <summary>Writes every result from the blocks, unless that has been done, and then the report.</summary>
    public static async Task<FinishedSimulation> CombineAsync(
        SimulationPlan plan,
        TunedRate? tuned,
        Workers workers,
        Action<string> warn
    )
    {
        using Activity? span = Telemetry.Start("combine");
        SimulationFolder folder = plan.Folder;
        using IDisposable held = await folder.LockAsync(workers.Cancellation);
        if (!IsFinished(folder))
            Publish(
                plan,
                await SimulationResults.SummariseAsync(plan, workers, warn) with
                {
                    Tuning = tuned,
                }
            );
        RemoveBlocks(folder);

        FinishedSimulation finished = FinishedSimulation.TryOpen(folder)!;
        if (folder.IsPartOf(plan.Run.Folder))
        {
            using IDisposable reporting = await plan.Run.Folder.LockAsync(workers.Cancellation);
            if (plan.Run.Manifest.Study is null)
                await ReportJob.SaveAsync(plan.Run, workers);
            else
                await workers.Run(() => StudyResults.Save(plan.Run));
        }
        else
        {
            SimulationSection.SavePage(plan.Run, finished);
        }
        return finished;
    }

    private static void Publish(SimulationPlan plan, SimulationSummary summary)
    {
        SimulationFolder folder = plan.Folder;
        SimulationManifest manifest = folder.ReadManifest() ?? plan.Manifest;
        var results = new FinishedSimulation(folder, manifest, summary);
        CsvFile.Save(results.StatisticsTable(), folder.Statistics);
        CsvFile.Save(results.PerformanceTable(), folder.Performance);
        if (summary.LostYield.Count > 0)
            CsvFile.Save(results.LostYieldTable(), folder.LostYield);
        if (summary.Effects.Count > 0)
            CsvFile.Save(results.EffectsTable(), folder.Effects);
        if (summary.Decisions is { } decisions)
            CsvFile.Save(results.DecisionTable(decisions), folder.Decisions);
        if (summary.Tuning is { } tuned)
            CsvFile.Save(results.TuningTable(tuned), folder.Tuning);
        JsonFile.Save(summary, folder.Summary);
        JsonFile.Save(
            manifest with
            {
                State = RunState.Finished,
                Timings = manifest.Timings with { Finished = DateTimeOffset.UtcNow },
            },
            folder.Manifest
        );
    }

    private static void RemoveBlocks(SimulationFolder folder)
    {
        try
        {
            Directory.Delete(folder.Blocks, recursive: true);
        }
        catch (IOException)
        {
            // They are gone already, or another process is still at one, and will remove them when it gets here.
        }
    }

    private static bool IsFinished(SimulationFolder folder)
    {
        string[] results =
        [
            folder.Summary,
            folder.Statistics,
            folder.Performance,
            folder.Trajectories,
            folder.Replicates,
            folder.States,
        ];
        return folder.ReadManifest()?.State == RunState.Finished && results.All(File.Exists);
    }

    private static async Task RunUnitsAsync(
        SimulationPlan plan,
        Workers workers,
        SimulationListener listener,
        IUnitRunner runner
    )
    {
        var progress = new BlockProgress(
            plan.Trial.Length > 0 ? $"Trying a rate of {plan.Trial}" : "Simulating",
            listener
        );
        JobFolder job = plan.Job;
        progress.UnitsFinished(0, job.Units.Count);
        try
        {
            await runner.RunAsync(job, workers, progress);
        }
        catch (ProgramFailedException)
        {
            using IDisposable held = await plan.Folder.LockAsync(CancellationToken.None);
            JsonFile.Save(plan.Manifest with { State = RunState.Failed }, plan.Folder.Manifest);
            throw;
        }
    }

    private static async Task<ProcedureScores> TryAsync(
        SimulationPlan trial,
        Workers workers,
        SimulationListener listener,
        IUnitRunner runner
    )
    {
        await RunUnitsAsync(trial, workers, listener, runner);
        (Tally tally, IReadOnlyList<BlockUnit> units) = (new(trial), trial.Units);
        await workers.For(units.Count, i =>
            tally.Add(units[i], units[i].Read(listener.Warn, workers.Cancellation))
        );
        return tally.Scores(0);
    }

    private sealed class BlockProgress(string work, SimulationListener listener) : IRunObserver
    {
        public void Note(string message) => listener.Warn(message);

        public void Warn(string message) => listener.Warn(message);

        public void UnitsFinished(int done, int all) => listener.Progress(work, done, all);
    }
}

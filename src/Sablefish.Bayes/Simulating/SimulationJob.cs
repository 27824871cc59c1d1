using System.Diagnostics;
using Sablefish.Bayes.Fitting;
using Sablefish.Bayes.Programs;
using Sablefish.Bayes.Reports.Html;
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
        bool finished = await PrepareAsync(plan, listener.Warn, workers.Cancellation);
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
    public static async Task<bool> PrepareAsync(
        SimulationPlan plan,
        Action<string> warn,
        CancellationToken cancellation
    )
    {
        SimulationFolder folder = plan.Folder;
        if (File.Exists(folder.Root))
            throw new InputException(folder.Root, null, "this is a file, and a folder is needed.");
        using IDisposable held = await folder.LockAsync(cancellation);
        SimulationManifest? earlier = Earlier(plan, warn);
        if (
            earlier is { State: RunState.Finished }
            && folder.Results.FirstOrDefault(file => folder.IsDamaged(earlier, file)) is { } damaged
        )
        {
            warn(Damage.Redone(damaged, "simulation"));
            earlier = null;
        }
        if (earlier is null)
            folder.Save(plan.Manifest);
        AtomicFile.WriteText(folder.Settings, plan.Config.Toml);
        return earlier is { State: RunState.Finished };
    }

    /// <summary>Writes every result from the blocks, unless that has been done, and then the tables and the report.</summary>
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
        SimulationManifest manifest = folder.ReadManifest()!;
        if (manifest.Hash != plan.Manifest.Hash)
            throw new InputException(
                folder.Root,
                null,
                "another simulation has taken this folder since this one began."
            );
        if (manifest.State != RunState.Finished)
        {
            SimulationSummary summary = await SimulationResults.SummariseAsync(plan, workers, warn);
            Publish(new FinishedSimulation(folder, manifest, summary with { Tuning = tuned }));
        }
        RemoveBlocks(folder);
        return await ReportAsync(folder, plan.Run, workers);
    }

    /// <summary>Makes a finished simulation's tables and report again, from its summary.</summary>
    public static async Task RestoreAsync(SimulationFolder folder, FinishedRun run, Workers workers)
    {
        using IDisposable held = await folder.LockAsync(workers.Cancellation);
        await ReportAsync(folder, run, workers);
    }

    /// <summary>The simulation that the folder holds, if it can be carried on. Throws if results would be overwritten.</summary>
    private static SimulationManifest? Earlier(SimulationPlan plan, Action<string> warn)
    {
        SimulationFolder folder = plan.Folder;
        InputException Refusal(string cause) =>
            new(folder.Root, null, $"{cause}. Choose another with --out, or delete this one.");
        if (!File.Exists(folder.Manifest))
        {
            return JobPlace.IsVacant(folder.Root)
                ? null
                : throw new InputException(
                    folder.Root,
                    null,
                    "this folder holds other files. Choose a new or empty one with --out."
                );
        }
        if (folder.TryReadManifest() is not { } earlier)
        {
            // A damaged record that still has the hash of these inputs stands for nothing that they would not make again.
            if (!File.ReadAllText(folder.Manifest).Contains(plan.Manifest.Hash, StringComparison.Ordinal))
                throw Refusal("this folder's simulation.json is damaged, so it may hold another simulation");
            warn(Damage.Redone(folder.Manifest, "simulation"));
            return null;
        }

        bool same = earlier.Hash == plan.Manifest.Hash;
        bool finished = earlier.State == RunState.Finished;
        if (!earlier.IsOfThisCode)
        {
            string maker = NumericalCode.Other(earlier.ProductVersion);
            if (finished)
                throw Refusal($"this folder holds a simulation by {maker}, which may give other numbers");
            warn($"{folder.Root} was begun by {maker}, so every replicate is simulated again.");
        }
        // If it failed, its program was at fault, and has been changed.
        if (!earlier.IsOfThisCode || (earlier.State == RunState.Failed && !same))
        {
            RemoveBlocks(folder);
            return null;
        }
        bool ownCode =
            !plan.Manifest.DecisionTable && plan.Candidates.Any(candidate => candidate.Settings is null);
        if (ownCode && (!same || finished))
            throw Refusal(
                "this folder holds a simulation already, and your own procedures may have changed since"
            );
        return same
            ? earlier
            : throw Refusal(
                "this folder holds a simulation of other draws, procedures, replicates, settings or seed"
            );
    }

    private static void Publish(FinishedSimulation results)
    {
        SimulationFolder folder = results.Folder;
        SaveTables(results);
        JsonFile.Save(results.Summary, folder.Summary);
        folder.Save(
            results.Manifest with
            {
                State = RunState.Finished,
                Timings = results.Manifest.Timings with { Finished = DateTimeOffset.UtcNow },
                Files = Checksums.Of(folder.Root, [folder.Settings, .. folder.Results, .. folder.Tables]),
            }
        );
    }

    private static void SaveTables(FinishedSimulation results)
    {
        foreach ((string file, Table table) in results.Tables())
            CsvFile.Save(table, file);
    }

    // The caller holds the simulation's lock.
    private static async Task<FinishedSimulation> ReportAsync(
        SimulationFolder folder,
        FinishedRun run,
        Workers workers
    )
    {
        FinishedSimulation finished = FinishedSimulation.TryOpen(folder)
            ?? throw new InputException(folder.Root, null, "this simulation is not finished.");
        SaveTables(finished);
        List<string> written = [.. folder.Tables];
        if (folder.IsPartOf(run.Folder))
        {
            await ReportJob.RebuildAsync(run.Folder.Root, main: null, forPrint: false, workers);
        }
        else
        {
            Page page = SimulationSection.SavePage(run, finished);
            written.Add(folder.Report);
            written.AddRange(page.Exhibits.Select(exhibit => Page.Beside(folder.Report, exhibit.File)));
        }

        Dictionary<string, string> files = new(finished.Manifest.Files);
        foreach ((string name, string checksum) in Checksums.Of(folder.Root, written))
            files[name] = checksum;
        if (finished.Manifest.Format > 1)
            folder.Save(finished.Manifest with { Files = files });
        return finished;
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
            plan.Folder.Save(plan.Manifest with { State = RunState.Failed });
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

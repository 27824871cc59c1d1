using Sablefish.Bayes.Fitting;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Status;
using Sablefish.Bayes.Storage;
using Sablefish.Bayes.Storage.Runs;
using Sablefish.Bayes.Storage.Simulations;

namespace Sablefish.Bayes.Verifying;

/// <summary>The outcome of one check: what was found to hold, or the first thing that did not.</summary>
internal sealed record Finding(string Subject, string Check, bool Passed, string Detail);

/// <summary>The <c>verify</c> job: do a run's results follow from its inputs and its draws? It writes nothing.</summary>
internal sealed class VerifyJob(Workers workers)
{
    private const string WholeRun = "run";

    private readonly List<Finding> findings = [];

    /// <summary>Throws only if the folder is no finished run.</summary>
    public async Task<IReadOnlyList<Finding>> RunAsync(string path)
    {
        var folder = new RunFolder(path);
        RunManifest manifest = FinishedRun.ReadFinishedManifest(folder);
        IReadOnlyList<FitUnit> units = [];
        await CheckAsync(WholeRun, "inputs", () =>
        {
            units = RunJob.OpenUnits(folder);
            return RunJob.HashOf(manifest.Models) == manifest.Hash
                ? "config.toml and the data give each model's hash, and the weights the run's"
                : throw new InputException(
                    folder.Manifest,
                    null,
                    "the models or their weights have changed since the run was made."
                );
        });

        foreach (FitUnit unit in units)
            await CheckFitAsync(unit);
        if (manifest.Study is not null)
            return findings;

        await CheckAsync(WholeRun, "status", async () =>
        {
            FinishedRun run = FinishedRun.Open(path);
            EnsembleRecord ensemble = await EnsembleEstimates.CombineAsync(run.Fits, workers);
            Agreement.Require(folder.Ensemble, run.Ensemble.Composite, ensemble.Composite);
            Agreement.Require(folder.Ensemble, run.Ensemble.Mixture, ensemble.Mixture);
            Agreement.Require(folder.Status, run.StatusTable());
            return "the composite, the mixture and status.csv recomputed";
        });
        foreach (
            SimulationFolder simulation in Enum.GetValues<SimulationKind>()
                .Select(kind => SimulationFolder.Of(folder, kind))
        )
        {
            if (File.Exists(simulation.Manifest))
                await CheckAsync(Path.GetFileName(simulation.Root), "tables", () =>
                    CheckSimulation(simulation, manifest)
                );
        }
        return findings;
    }

    private static string CheckSimulation(SimulationFolder folder, RunManifest run)
    {
        FinishedSimulation simulation = FinishedSimulation.TryOpen(folder)
            ?? throw new InputException(folder.Root, null, "this simulation is not finished.");
        if (simulation.Manifest.RunHash != run.Hash)
            throw new InputException(
                folder.Manifest,
                null,
                "it was simulated from other models or weights than the run now has."
            );
        Agreement.Require(folder.Statistics, simulation.StatisticsTable());
        Agreement.Require(folder.Performance, simulation.PerformanceTable());
        if (simulation.Summary.Effects.Count > 0)
            Agreement.Require(folder.Effects, simulation.EffectsTable());
        if (simulation.Summary.Decisions is { } decisions)
            Agreement.Require(folder.Decisions, simulation.DecisionTable(decisions));
        return "made from this run, and its tables are those of summary.json";
    }

    private async Task CheckFitAsync(FitUnit unit)
    {
        FitChecks? checks = null;
        await CheckAsync(unit.Member.Name, "checksums", () =>
        {
            var fit = new PublishedFit(unit.Member, unit.Folder, unit.Folder.Read(unit.Hash));
            checks = fit.Record.Failure is null ? new FitChecks(fit, unit.Model.Model, workers) : null;
            return checks?.Checksums() ?? "it could not be fitted, and has no results";
        });
        if (checks is null)
            return;
        await CheckAsync(
            unit.Member.Name,
            "model",
            unit.Member.ModeOnly ? checks.AtMode : (Func<string>)checks.Densities
        );
        if (!unit.Member.ModeOnly)
            await CheckAsync(unit.Member.Name, "summaries", checks.SummariesAsync);
    }

    private Task CheckAsync(string subject, string check, Func<string> make) =>
        CheckAsync(subject, check, () => workers.Run(make));

    private async Task CheckAsync(string subject, string check, Func<Task<string>> make)
    {
        try
        {
            findings.Add(new(subject, check, Passed: true, await make()));
        }
        catch (InputException fault)
        {
            findings.Add(new(subject, check, Passed: false, fault.Message));
        }
    }
}

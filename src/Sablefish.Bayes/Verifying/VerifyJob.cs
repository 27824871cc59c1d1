using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Status;
using Sablefish.Bayes.Storage;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Output;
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
        // Past its checksum, so that a changed record is a finding and the other checks are still made.
        RunManifest? stored = File.Exists(folder.Manifest)
            ? JsonFile.TryLoad<RunManifest>(folder.Manifest, RunManifest.NewestFormat)
            : null;
        RunManifest manifest = FinishedRun.RequireFinished(folder, stored ?? folder.ReadManifest());
        var run = new FinishedRun(folder, manifest, [], new([], []));
        IReadOnlyList<ConfiguredModel> models = [];
        await CheckAsync(WholeRun, "inputs", () =>
        {
            folder.ReadManifest();
            IReadOnlyList<ConfiguredModel> loaded = FittedModel.AllOf(manifest, folder.LoadInputs());
            foreach ((RunMember member, ConfiguredModel model) in manifest.Models.Zip(loaded))
            {
                // A fit whose record or mode is damaged fails its own checks.
                if (TryRead(folder, member) is { } fit && FitFolder.IsIntact(fit.Record, fit.Folder.Mode))
                    FittedModel.Require(run, fit, model);
            }
            models = loaded;
            return "config.toml and the data give the models that were fitted, and run.json is as written";
        });

        foreach ((RunMember member, ConfiguredModel model) in manifest.Models.Zip(models))
            await CheckFitAsync(run, member, model);
        if (manifest.Study is null)
            await CheckAsync(WholeRun, "status", () => CheckStatusAsync(path));
        if (manifest.HasChecksums)
            await CheckAsync(WholeRun, "files", () =>
                CheckFiles(folder.Root, manifest.Files, Damage.RepeatReport)
            );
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
        foreach ((string file, Table table) in simulation.Tables())
            Agreement.Require(file, table);
        CheckFiles(folder.Root, simulation.Manifest.Files, Damage.RepeatSimulation);
        return "made from this run, and its tables are those of summary.json";
    }

    /// <summary>What is made from the results may be deleted, but not changed.</summary>
    private static string CheckFiles(
        string root,
        IReadOnlyDictionary<string, string> checksums,
        string remedy
    )
    {
        string[] present = [.. checksums.Keys.Select(name => Path.Combine(root, name)).Where(File.Exists)];
        return present.FirstOrDefault(file => Checksums.ShowDamage(checksums, root, file)) is { } changed
            ? throw Damage.Of(changed, remedy)
            : FormattableString.Invariant($"{present.Length} tables, figures and other files as written");
    }

    private static PublishedFit? TryRead(RunFolder run, RunMember member)
    {
        FitFolder folder = run.Fit(member);
        return
            File.Exists(folder.Record)
            && JsonFile.TryLoad<FitRecord>(folder.Record, FitRecord.NewestFormat) is { } record
            ? new(member, folder, record)
            : null;
    }

    private async Task<string> CheckStatusAsync(string path)
    {
        FinishedRun run = FinishedRun.Open(path);
        EnsembleRecord ensemble = await EnsembleEstimates.CombineAsync(run.Fits, workers);
        Agreement.Require(run.Folder.Ensemble, run.Ensemble.Composite, ensemble.Composite);
        Agreement.Require(run.Folder.Ensemble, run.Ensemble.Mixture, ensemble.Mixture);
        Agreement.Require(run.Folder.Status, run.StatusTable());
        foreach (IRunAdvice advice in JobsByFamily.Advice)
        {
            if (advice.Read(run) is var (file, table))
                Agreement.Require(file, table);
        }
        return "the composite, the mixture and status.csv recomputed";
    }

    private async Task CheckFitAsync(FinishedRun run, RunMember member, ConfiguredModel model)
    {
        FitChecks? checks = null;
        await CheckAsync(member.Name, "checksums", () =>
        {
            if (TryRead(run.Folder, member) is { Record.Failure: null } fit)
                checks = new FitChecks(fit, model.Model, JobsByFamily.Of(model.Bound.Family), workers);
            run.Folder.Fit(member).Read(member.Hash);
            return checks?.Checksums() ?? "it could not be fitted, and has no results";
        });
        if (checks is null)
            return;
        bool asWritten = findings[^1].Passed;
        await CheckAsync(
            member.Name,
            "model",
            member.ModeOnly ? checks.AtMode : (Func<string>)checks.Densities
        );
        if (asWritten && !run.Manifest.IsOfThisCode && findings[^1] is { Passed: false } finding)
        {
            string maker = NumericalCode.Other(run.Manifest.ProductVersion);
            findings[^1] = finding with
            {
                Detail = $"{finding.Detail} It was made by {maker}: fit it again.",
            };
        }
        if (!member.ModeOnly)
            await CheckAsync(member.Name, "summaries", checks.SummariesAsync);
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

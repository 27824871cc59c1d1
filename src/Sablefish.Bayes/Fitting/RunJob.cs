using System.Diagnostics;
using Sablefish.Bayes.Reports.Html;
using Sablefish.Bayes.Reports.Review;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Status;
using Sablefish.Bayes.Storage;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Output;
using Sablefish.Bayes.Storage.Review;
using Sablefish.Bayes.Storage.Runs;
using Sablefish.Bayes.Units;

namespace Sablefish.Bayes.Fitting;

/// <summary>
/// The <c>run</c> job, in three steps that can each be repeated: prepare the folder, run its units, combine them. The last two
/// need only the folder, so other processes can take them on.
/// </summary>
internal static class RunJob
{
    public static async Task<FinishedRun> RunAsync(
        Assessment assessment,
        RunFolder folder,
        bool modeOnly,
        Workers workers,
        IRunObserver observer,
        IUnitRunner? runner = null,
        Study? study = null,
        FitReuse? reuse = null
    )
    {
        using Activity? span = Telemetry.Start("run")?.SetTag("sablefish.folder", folder.Root);
        IReadOnlyList<FitUnit> units = await PrepareAsync(
            assessment,
            folder,
            modeOnly,
            observer,
            workers.Cancellation,
            study
        );
        if (reuse is not null)
            await reuse.CopyAsync(units, assessment, workers, observer);
        try
        {
            await (runner ?? LocalUnits.Runner).RunAsync(
                new JobFolder(folder.Root, units),
                workers,
                observer
            );
        }
        catch (UnitFailedException failure)
        {
            span?.SetStatus(ActivityStatusCode.Error, failure.Message);
            using IDisposable held = await folder.LockAsync(CancellationToken.None);
            folder.Save(
                folder.ReadManifest() with
                {
                    State = RunState.Failed,
                    Converged = false,
                    Failure = failure.Message,
                }
            );
            throw;
        }
        return await CombineAsync(folder, workers, assessment.Models);
    }

    /// <summary>Copies the inputs into the folder, unless it holds fits of other inputs.</summary>
    public static async Task<IReadOnlyList<FitUnit>> PrepareAsync(
        Assessment assessment,
        RunFolder folder,
        bool modeOnly,
        IRunObserver observer,
        CancellationToken cancellation,
        Study? study = null
    )
    {
        FitUnit[] units =
        [
            .. (study?.Bind(assessment) ?? assessment.Models).Select(model => new FitUnit(
                folder,
                model,
                assessment.Sampler,
                modeOnly
            )
            {
                PublishesFailure = study is not null,
            }),
        ];
        var manifest = new RunManifest
        {
            Name = Path.GetFileNameWithoutExtension(assessment.Source),
            Notice = assessment.Notice,
            Caveat = assessment.Caveat,
            Seed = assessment.Sampler.Seed,
            Hash = HashOf(units.Select(unit => unit.Member)),
            DataHash = assessment.DataHash,
            DataFiles = [.. assessment.DataFiles.Select(file => file.Name)],
            Models = [.. units.Select(unit => unit.Member)],
            Study = study,
            Timings = new RunTimings(DateTimeOffset.UtcNow),
        };
        if (File.Exists(folder.Root))
            throw new InputException(folder.Root, null, "this is a file. A run needs a folder.");

        using IDisposable held = await folder.LockAsync(cancellation);
        RunManifest? earlier = Earlier(folder, manifest);
        if (earlier is { State: not RunState.Failed } && earlier.Hash == manifest.Hash)
            manifest = manifest with
            {
                State = earlier.State,
                Converged = earlier.Converged,
                Timings = earlier.Timings,
            };
        // The folder's own copy of the config resumes it under the name that it had.
        if (earlier is not null && Path.GetFullPath(assessment.Source) == Path.GetFullPath(folder.Config))
            manifest = manifest with { Name = earlier.Name };
        folder.Save(manifest);
        if (earlier is not null && earlier.Hash != manifest.Hash)
        {
            observer.Warn(
                $"{folder.Root} had other models or weights. Its fits are combined afresh; repeat any simulation of it."
            );
            Page.RemoveExhibits(folder.Report, keep: []);
            foreach (string outdated in folder.Combined)
                AtomicFile.Delete(outdated);
        }

        foreach (var file in assessment.DataFiles)
            AtomicFile.WriteBytes(folder.Inside(file.Name), file.Bytes);
        foreach (string replaced in earlier?.DataFiles.Except(manifest.DataFiles) ?? [])
            AtomicFile.Delete(folder.Inside(replaced));
        AtomicFile.WriteText(folder.Config, assessment.ResolvedToml);
        return units;
    }

    public static string HashOf(IEnumerable<RunMember> members) =>
        Provenance.Hash(members.Select(member => new { member.Hash, member.Weight }));

    /// <summary>The units of a prepared folder, for a process that has nothing else.</summary>
    public static IReadOnlyList<FitUnit> OpenUnits(RunFolder folder)
    {
        RunManifest manifest = folder.ReadManifest();
        Assessment assessment = folder.LoadInputs();
        IEnumerable<ConfiguredModel> models = manifest.Study?.Bind(assessment)
            ?? manifest.Models.Select(member => assessment.Model(member.Name));
        FitUnit[] units =
        [
            .. models.Zip(manifest.Models, (model, member) =>
                new FitUnit(folder, model, assessment.Sampler, member.ModeOnly)
                {
                    PublishesFailure = manifest.Study is not null,
                }
            ),
        ];
        return units
            .Select(unit => unit.Member.Hash)
            .SequenceEqual(manifest.Models.Select(member => member.Hash))
            ? units
            : throw new InputException(
                folder.Config,
                null,
                "the config or its data have changed since the run began."
            );
    }

    /// <summary>The process that fitted the models passes them on, which saves reading and recording them again for the report.</summary>
    public static async Task<FinishedRun> CombineAsync(
        RunFolder folder,
        Workers workers,
        IReadOnlyList<ConfiguredModel>? fitted = null
    )
    {
        using Activity? span = Telemetry.Start("combine");
        using IDisposable held = await folder.LockAsync(workers.Cancellation);
        RunManifest manifest = folder.ReadManifest();
        IReadOnlyList<PublishedFit> fits = await workers.Run(() => FinishedRun.ReadFits(folder, manifest));
        manifest = manifest with
        {
            State = RunState.Finished,
            Converged = fits.All(fit => fit.Record.Converged),
            Failure = null,
            Timings = manifest.Timings with { Finished = manifest.Timings.Finished ?? DateTimeOffset.UtcNow },
        };
        if (manifest.Study is not null)
        {
            var study = new FinishedRun(folder, manifest, fits, new([], []));
            await workers.Run(() => StudyResults.Save(study));
            folder.Save(manifest);
            return study;
        }
        var run = new FinishedRun(
            folder,
            manifest,
            fits,
            await EnsembleEstimates.CombineAsync(fits, workers)
        );
        await Nsei.AbcJob.SaveAsync(run, workers);
        await Task.WhenAll(
            ReportJob.SaveAsync(run, workers, fitted),
            workers.Run(() => CsvFile.Save(run.StatusTable(), folder.Status)),
            workers.Run(() => JsonFile.Save(run.Ensemble, folder.Ensemble))
        );
        folder.Save(manifest);
        return run;
    }

    /// <summary>The run that the folder already holds, if all its fits are wanted again. Throws if anything would be overwritten.</summary>
    private static RunManifest? Earlier(RunFolder folder, RunManifest wanted)
    {
        const string Advice = "Nothing was changed. Choose another folder with --out, or remove this one.";
        if (!File.Exists(folder.Manifest))
        {
            return Directory
                .EnumerateFileSystemEntries(folder.Root)
                .All(entry => Path.GetFileName(entry).StartsWith('.'))
                ? null
                : throw new InputException(
                    folder.Root,
                    null,
                    $"this folder is not empty, and is not a run. {Advice}"
                );
        }

        RunManifest earlier = folder.ReadManifest();
        if (earlier.Study?.Kind != wanted.Study?.Kind)
            throw new InputException(
                folder.Root,
                null,
                $"this folder holds {Study.Describe(earlier.Study)}. {Advice}"
            );
        foreach (RunMember old in earlier.Models)
        {
            RunMember? now = wanted.Models.FirstOrDefault(member => member.Name == old.Name);
            // A model that could not be fitted left nothing to lose, and its settings are the ones to change.
            if (
                now?.Hash == old.Hash
                || (earlier.State == RunState.Failed && !File.Exists(folder.Fit(old).Record))
            )
                continue;
            string difference = now is null
                ? $"it includes the model {old.Name}"
                : earlier.HowItDiffers(old, now, wanted.DataHash, wanted.Seed);
            throw new InputException(
                folder.Root,
                null,
                $"this folder holds a run of other inputs: {difference}. {Advice}"
            );
        }
        return earlier;
    }
}

using System.Diagnostics;
using System.Text;
using Sablefish.Bayes.Reports.Html;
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
        FitReuse? reuse = null,
        int? minDraws = null
    )
    {
        using Activity? span = Telemetry.Start("run")?.SetTag("sablefish.folder", folder.Root);
        using var presence = new RunPresence();
        IReadOnlyList<FitUnit> units = await PrepareAsync(
            assessment,
            folder,
            modeOnly,
            observer,
            workers.Cancellation,
            study,
            presence,
            minDraws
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
        Study? study = null,
        RunPresence? presence = null,
        int? minDraws = null
    )
    {
        // Draws that an earlier command added are kept.
        int? asked = minDraws is int draws ? FitExtension.RoundedUp(draws) : null;
        RunManifest? stored = File.Exists(folder.Manifest) ? folder.TryReadManifest() : null;
        int? least = (stored?.Models ?? []).Select(member => member.MinDraws).Append(asked).Max();

        FitUnit[] units =
        [
            .. (study?.Bind(assessment) ?? assessment.Models).Select(model => new FitUnit(
                folder,
                model,
                assessment.Sampler,
                modeOnly,
                least
            )
            {
                PublishesFailure = study is not null,
            }),
        ];
        if (study is null)
            JobsByFamily.Of(assessment.Family).Advice?.Require(assessment);
        InputFile[] inputs =
        [
            .. assessment.DataFiles,
            new(ConfigSource.FileName, Encoding.UTF8.GetBytes(assessment.ResolvedToml)),
        ];
        var manifest = new RunManifest
        {
            Name = Path.GetFileNameWithoutExtension(assessment.Source),
            Notice = assessment.Notice,
            Caveat = assessment.Caveat,
            Seed = assessment.Sampler.Seed,
            NumericalCode = NumericalCode.OfFits,
            Hash = RunManifest.HashOf(units.Select(unit => unit.Member)),
            DataHash = assessment.DataHash,
            DataFiles = [.. assessment.DataFiles.Select(file => file.Name)],
            Models = [.. units.Select(unit => unit.Member)],
            Study = study,
            Timings = new RunTimings(DateTimeOffset.UtcNow),
            Inputs = inputs.ToDictionary(file => file.Name, file => Provenance.HashOfBytes(file.Bytes)),
        };
        if (File.Exists(folder.Root))
            throw new InputException(folder.Root, null, "this is a file. A run needs a folder.");

        using IDisposable held = await folder.LockAsync(cancellation);
        presence?.Enter(folder.Root, manifest.Hash);
        RunManifest? earlier = new EarlierRun(folder, manifest, observer).Admit();
        if (earlier is { State: not RunState.Failed } && earlier.Hash == manifest.Hash)
            manifest = manifest with
            {
                State = earlier.State,
                Converged = earlier.Converged,
                Timings = earlier.Timings,
                Files = earlier.Files,
            };
        // The folder's own copy of the config resumes it under the name that it had.
        if (earlier is not null && Path.GetFullPath(assessment.Source) == Path.GetFullPath(folder.Config))
            manifest = manifest with { Name = earlier.Name };
        folder.Save(manifest);
        if (earlier is not null && earlier.Hash != manifest.Hash)
        {
            if (earlier.IsOfThisCode)
                observer.Warn(
                    $"{folder.Root} had other models, weights or numbers of draws. Its fits are combined afresh; repeat any simulation of it."
                );
            Page.RemoveExhibits(folder.Report, keep: []);
            foreach (string outdated in folder.Combined)
                AtomicFile.Delete(outdated);
        }

        foreach (InputFile file in inputs)
            AtomicFile.WriteBytes(folder.Inside(file.Name), file.Bytes);
        foreach (string replaced in earlier?.DataFiles.Except(manifest.DataFiles) ?? [])
            AtomicFile.Delete(folder.Inside(replaced));
        return units;
    }

    /// <summary>The units of a prepared folder, for a process that has nothing else.</summary>
    public static IReadOnlyList<FitUnit> OpenUnits(RunFolder folder)
    {
        RunManifest manifest = folder.ReadManifest();
        JobFolder.RequireCode(folder.Root, manifest.IsOfThisCode, manifest.ProductVersion);
        Assessment assessment = folder.LoadInputs();
        IReadOnlyList<ConfiguredModel> models = FittedModel.AllOf(manifest, assessment);
        FitUnit[] units =
        [
            .. models.Zip(manifest.Models, (model, member) =>
                new FitUnit(folder, model, assessment.Sampler, member.ModeOnly, member.MinDraws)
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
        JobFolder.RequireCode(folder.Root, manifest.IsOfThisCode, manifest.ProductVersion);
        IReadOnlyList<PublishedFit> fits = await workers.Run(() => FinishedRun.ReadFits(folder, manifest));
        manifest = manifest with
        {
            State = RunState.Finished,
            Converged = fits.All(fit => fit.Record.Converged),
            Failure = null,
            Timings = manifest.Timings with { Finished = manifest.Timings.Finished ?? DateTimeOffset.UtcNow },
        };
        var run = new FinishedRun(folder, manifest, fits, new([], []));
        if (manifest.Study is null)
        {
            run = run with { Ensemble = await EnsembleEstimates.CombineAsync(fits, workers) };
            await workers.Run(() => JsonFile.Save(run.Ensemble, folder.Ensemble));
            foreach (IRunAdvice advice in JobsByFamily.Advice)
                await advice.SaveAsync(run, workers);
        }
        await ReportJob.SaveAsync(run, workers, fitted);
        return run;
    }
}

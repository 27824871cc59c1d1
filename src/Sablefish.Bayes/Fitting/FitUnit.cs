using System.Diagnostics;
using System.Text.Json;
using Sablefish.Bayes.Models;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Status;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Output;
using Sablefish.Bayes.Storage.Posterior;
using Sablefish.Bayes.Storage.Runs;
using Sablefish.Bayes.Units;

namespace Sablefish.Bayes.Fitting;

/// <summary>One model cannot be fitted. The job's other fits are finished and kept.</summary>
internal sealed class FitFailedException(string model, string cause, Exception? inner = null)
    : UnitFailedException($"{model}: {cause}", inner)
{
    public string Cause => cause;
}

/// <summary>
/// The fit of one model into a folder of its own. It is seeded and depends on no other, so it may run anywhere, in any order,
/// and twice.
/// </summary>
internal sealed class FitUnit : IUnit
{
    private readonly ConfiguredModel model;
    private readonly SamplerOptions sampler;
    private readonly FitExtension extension;

    public FitUnit(
        RunFolder run,
        ConfiguredModel model,
        SamplerOptions sampler,
        bool modeOnly,
        int? minDraws = null
    )
    {
        (this.model, this.sampler) = (model, sampler);
        modeOnly |= model.ModeOnly;
        if (!modeOnly && model.Model.WhyNoPosterior is { } reason)
            throw new InvalidModelException(
                $"{model.Name} cannot be sampled: {reason} Fit it with --mode-only, or as a case with mode_only = true."
            );
        Member = new RunMember(
            model.Name,
            model.FolderName,
            model.Label,
            model.Weight,
            modeOnly,
            RunMember.HashOf(model, modeOnly, NumericalCode.OfFits)
        )
        {
            MinDraws = modeOnly ? null : minDraws,
        };
        Folder = run.Fit(Member);
        extension = new(Member, Folder);
    }

    public ConfiguredModel Model => model;

    public RunMember Member { get; }

    public FitFolder Folder { get; }

    /// <summary>Whether a model that cannot be fitted is published as such, as in a study, where that is a result.</summary>
    public bool PublishesFailure { get; init; }

    public string Hash => Member.Hash;

    public bool HasChains => !Member.ModeOnly;

    public bool IsPublished =>
        File.Exists(Folder.Record)
        && (
            Member.MinDraws is null
            || Folder.TryRead(Hash, _ => { }) is { } record && !extension.IsDue(record)
        );

    string IUnit.Hash => Member.MinDraws is int draws ? Provenance.Hash(Hash, draws) : Hash;

    Task IUnit.RunAsync(Workers workers, IRunObserver observer) => RunAsync(workers, observer);

    /// <summary>Returns the published fit, making or resuming it if the folder does not hold it yet.</summary>
    public async Task<FitRecord> RunAsync(Workers workers, IRunObserver observer)
    {
        using Activity? span = Telemetry.Start("model")?.SetTag("sablefish.model", model.Name);
        using IDisposable held = await Folder.LockAsync(
            () => observer.Note($"{model.Name}: waiting for another process that is fitting it"),
            workers.Cancellation
        );
        FitRecord? record = await workers.Run(() => Folder.TryRead(Member.Hash, observer.Warn));
        bool reused = record is not null;
        try
        {
            record ??= Member.ModeOnly
                ? await workers.Run(() => Optimise(workers.Cancellation))
                : await SampleAsync(workers, observer);
            if (extension.IsDue(record))
            {
                reused = false;
                record = await ExtendAsync(record, workers, observer);
            }
        }
        catch (Exception error) when (PublishesFailure && error is SamplingException or FitFailedException)
        {
            string cause = error is FitFailedException failure ? failure.Cause : error.Message;
            record = Folder.Publish(
                new()
                {
                    Model = model.Name,
                    Hash = Member.Hash,
                    ModeFound = false,
                    Failure = cause,
                    Notes = [],
                    Estimates = [],
                }
            );
        }
        catch (SamplingException error)
        {
            span?.SetStatus(ActivityStatusCode.Error, error.Message);
            throw new FitFailedException(model.Name, error.Message, error);
        }
        span?.SetTag("sablefish.reused", reused).SetTag("sablefish.converged", record.Succeeded);
        File.Delete(Folder.Checkpoint);
        observer.FitFinished(record, reused);
        return record;
    }

    private FitRecord Optimise(CancellationToken cancellation)
    {
        Mode mode = ModeFinder.Find(model.Model.Target(model.Name), sampler.Seed, cancellation);
        RefuseFaulty(mode);
        if (!mode.Converged)
            throw new FitFailedException(model.Name, mode.Notes[0]);
        return Folder.Publish(
            new FitRecord
            {
                Model = model.Name,
                Hash = Member.Hash,
                ModeFound = mode.Converged,
                Notes = model.Model.WhyNoPosterior is { } reason
                    ? [$"It is not sampled: {reason}", .. mode.Notes]
                    : mode.Notes,
                Estimates = ModeFile.Save(Folder.Mode, model, mode),
            }
        );
    }

    private async Task<FitRecord> ExtendAsync(FitRecord record, Workers workers, IRunObserver observer)
    {
        Extension? earlier = await workers.Run(() => extension.Load(record, observer.Warn));
        if (earlier is null)
        {
            record = await SampleAsync(workers, observer);
            earlier = await workers.Run(() => extension.Load(record, observer.Warn));
        }

        observer.Note(
            FormattableString.Invariant(
                $"{model.Name}: extending each chain from {record.Verdict!.Iterations} draws to {Member.MinDraws}"
            )
        );
        return await SampleAsync(workers, observer, earlier);
    }

    private async Task<FitRecord> SampleAsync(
        Workers workers,
        IRunObserver observer,
        Extension? earlier = null
    )
    {
        var link = new SamplerLink(this, observer);
        FitResult fit = await Fit.RunAsync(
            model.Model.Target(model.Name),
            sampler,
            workers,
            link,
            link,
            earlier
        );
        var stored = new StoredDraws(fit.Draws)
        {
            Parameters = model.Model.ParameterNames,
            MaxTreeDepth = sampler.MaxTreeDepth,
        };

        Task<Estimate[]> estimates = SummariseAsync(stored, workers);
        await Task.WhenAll(
            workers.Run(() => ParquetDraws.Save(Folder.Draws, stored, Metadata(fit.Verdict))),
            workers.Run(() => ModeFile.Save(Folder.Mode, model, fit.Mode)),
            workers.Run(() => extension.Save(fit)),
            estimates
        );
        var record = new FitRecord
        {
            Model = model.Name,
            Hash = Member.Hash,
            ModeFound = fit.Mode.Converged,
            Verdict = fit.Verdict,
            Notes = fit.Notes,
            Statistics = JsonSerializer.SerializeToNode(fit.Statistics, JsonFile.Options),
            Estimates = await estimates,
        };
        return await workers.Run(() => Folder.Publish(record));
    }

    private async Task<Estimate[]> SummariseAsync(StoredDraws stored, Workers workers)
    {
        Diagnosis diagnosis = await Diagnosis.OfAsync(stored, workers);
        return await workers.Run(() =>
        {
            CsvFile.Save(diagnosis.ToTable(), Folder.Diagnostics);
            return PosteriorEstimates.Of(model.Model.Quantities, stored.Draws, diagnosis);
        });
    }

    private Dictionary<string, string> Metadata(Verdict verdict) =>
        new()
        {
            ["product_version"] = Provenance.Version,
            ["model"] = model.Name,
            ["hash"] = Member.Hash,
            ["data_hash"] = model.DataHash,
            ["seed"] = Table.Exact(sampler.Seed),
            ["sampler"] = JsonFile.Text(sampler),
            ["converged"] = Table.Exact(verdict.Converged),
        };

    private void RefuseFaulty(Mode mode)
    {
        if (model.Model.FaultOfMode(mode.Point) is { } fault)
            throw new FitFailedException(model.Name, fault);
    }

    /// <summary>Gives the sampler, which knows nothing of files or models' names, its checkpoints and its audience.</summary>
    private sealed class SamplerLink(FitUnit unit, IRunObserver observer) : IFitObserver, ICheckpointStore
    {
        // The hash covers the sampler's code, to which the layout of its state is private.
        private string Key => unit.Member.Hash;

        public void ModeFound(Mode mode)
        {
            if (unit.model.Model.Target(unit.Member.Name).StandIn is null)
                unit.RefuseFaulty(mode);
        }

        public void ChainProgress(int chain, FitPhase phase, int done, int planned) =>
            observer.ChainProgress(unit.Member.Name, chain, phase, done, planned);

        public void RoundFinished(RoundReport report) => observer.RoundFinished(unit.Member.Name, report);

        public byte[]? Load()
        {
            byte[]? state = ChecksummedFile.TryLoad(unit.Folder.Checkpoint, Key, observer.Warn);
            if (state is not null)
                observer.Note($"{unit.Member.Name}: resuming from its checkpoint");
            return state;
        }

        public void Save(ReadOnlySpan<byte> state) =>
            ChecksummedFile.Save(unit.Folder.Checkpoint, Key, state);
    }
}

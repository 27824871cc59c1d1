using System.Net;
using Sablefish.Bayes.Models;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Storage;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Output;
using Sablefish.Bayes.Storage.Runs;

namespace Sablefish.Bayes.Service.Jobs;

/// <summary>What a job was given. It is read once to accept or refuse the job, and again when its turn comes.</summary>
internal sealed class JobInputs(JobStore store, JobQueue queue, JobRecord job, string upload)
{
    public JobRecord Job => job;

    /// <summary>The folder of its own inputs.</summary>
    public string Upload => upload;

    /// <summary>Where its results go.</summary>
    public string Folder => store.Results(job);

    /// <summary>That of the run which it starts from.</summary>
    public string RunFolder => FolderOf(job.RunId!);

    public ClientText Text { get; } = new(store, upload);

    /// <summary>The job with what its inputs say of it. Throws a refusal unless it can be done within the limits.</summary>
    public Task<JobRecord> CheckAsync(CancellationToken cancellation) =>
        RefusingAsync(() => job.Type().CheckAsync(this, cancellation));

    /// <summary>Turns a fault in the inputs into a refusal in the client's terms.</summary>
    public async Task<T> RefusingAsync<T>(Func<Task<T>> read)
    {
        try
        {
            return await read();
        }
        catch (InputException error)
        {
            throw new RefusalException(Text.Of(error));
        }
        catch (InvalidModelException error)
        {
            throw new RefusalException(new Fault(Text.Of(error.Message)));
        }
    }

    /// <summary>Throws if the stored upload is no longer what was accepted.</summary>
    public void RequireAsAccepted()
    {
        if (job.Kind == JobKind.Run && UploadedFiles.Hash(upload) != job.UploadHash)
            throw new RefusalException(
                HttpStatusCode.Conflict,
                "The uploaded files have changed since they were accepted. Submit them again."
            );
    }

    public string FolderOf(string run) => store.Results(JobKind.Run, run);

    public JobRecord RecordOf(string run) => queue.Find(JobKind.Run, run).Record;

    public JobRecord? TryRecordOf(string run) => queue.TryFind(JobKind.Run, run)?.Record;

    public FinishedRun OpenRun() => FinishedRun.Open(RunFolder);

    /// <summary>Reads nothing outside the upload.</summary>
    public Assessment Load(LoadRequest request) =>
        Confinement.Within(upload, () => AssessmentLoader.Load(request));

    /// <summary>The config and data that the run fitted, with other models or sampler settings.</summary>
    /// <param name="models">Null is the run's own.</param>
    /// <param name="field">That of the request which names them.</param>
    /// <param name="sampler">Changes the run's own settings.</param>
    /// <param name="keys">TOML to set over the config.</param>
    public Assessment LoadOfRun(
        IReadOnlyList<string>? models,
        string field,
        Func<SamplerOptions, SamplerOptions>? sampler = null,
        string keys = ""
    )
    {
        ServiceLimits.CheckNames(models, field);
        var run = new RunFolder(RunFolder);
        Assessment fitted = FittedModel.InputsOf(run);
        // A copy under the name of the run's config, which is what reports are called after.
        string config = Path.Combine(upload, $"{Path.GetFileName(run.ReadManifest().Name)}.toml");
        AtomicFile.WriteText(
            config,
            TomlWriting.Document(fitted.Resolved.Merge(TomlParsing.Parse(config, keys)))
        );
        foreach (InputFile file in fitted.DataFiles)
            AtomicFile.WriteBytes(Path.Combine(upload, file.Name), file.Bytes);
        try
        {
            return Load(
                new(config)
                {
                    Models = models,
                    MostModels = ServiceLimits.Models,
                    AdjustSampler = sampler,
                    // Advice makes no new fit, so the checks that a later version has added to a fit's inputs do not apply.
                    AsFitted = job.Kind == JobKind.Advice,
                }
            );
        }
        catch (InputException error) when (error.File == "--models")
        {
            throw RefusalException.Field(field, Text.Of(error.Cause));
        }
    }
}

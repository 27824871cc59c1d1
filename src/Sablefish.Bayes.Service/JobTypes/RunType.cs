using Sablefish.Bayes.Fitting;
using Sablefish.Bayes.Reports;
using Sablefish.Bayes.Service.Jobs;
using Sablefish.Bayes.Service.Results;
using Sablefish.Bayes.Storage;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Runs;

namespace Sablefish.Bayes.Service.JobTypes;

/// <summary>The job of <c>sablefish run</c>. Every other kind starts from a finished one.</summary>
internal sealed class RunType()
    : JobType(
        JobKind.Run,
        "runs",
        typeof(RunSubmission),
        "Start a run of a ready config, or of an uploaded config and data."
    )
{
    /// <summary>The checked job, and the inputs that it would fit.</summary>
    public static (JobRecord Job, Assessment Assessment) Check(JobInputs inputs)
    {
        RunSubmission run = inputs.Job.Run!;
        ServiceLimits.Check(run);
        ServiceLimits.CheckRange(run.LastYear, Limits.EarliestYear, Limits.LatestYear, "last_year");
        ServiceLimits.CheckNames(run.Models, "models");
        Assessment assessment = Load(inputs);
        string? config = ConfigSource.ReadyNames.Contains(run.Config) ? null : run.Config;
        IReadOnlyList<UploadedFile> files = inputs.Job.UploadHash is null
            ? []
            : new UploadAccount(inputs.Upload, config, assessment).Settle();
        ServiceLimits.Check(assessment.Models, assessment.Sampler, run.ModeOnly);
        JobRecord job = inputs.Job with
        {
            Seed = assessment.Sampler.Seed,
            Notice = assessment.Notice,
            Uploaded = files,
            Data = FittedData.Of(assessment),
            Warnings = [.. assessment.Warnings.Select(inputs.Text.Of)],
            Procedures = [.. assessment.Simulation.Procedures.Select(procedure => procedure.Name)],
            Models = ModelProgress.Before(assessment.Models, assessment.Sampler, run.ModeOnly),
        };
        return (job, assessment);
    }

    public override Task<JobRecord> CheckAsync(JobInputs inputs, CancellationToken cancellation) =>
        Task.FromResult(Check(inputs).Job);

    public override async Task<JobOutcome> RunAsync(JobInputs inputs, Workplace place)
    {
        FinishedRun run = await RunJob.RunAsync(
            Load(inputs),
            new(inputs.Folder),
            inputs.Job.Run!.ModeOnly,
            place.Workers,
            place.Observer,
            place.Units
        );
        return new(run.Converged, run.Succeeded, [.. run.Caveats, .. RunTables.Remarks(run)]);
    }

    public override JobResults OwnRecords(JobStore store, JobRecord job) =>
        new RunResults(new(store.Results(job)));

    private static Assessment Load(JobInputs inputs)
    {
        RunSubmission run = inputs.Job.Run!;
        bool ready = ConfigSource.ReadyNames.Contains(run.Config);
        var request = new LoadRequest(ready ? run.Config! : Path.Combine(inputs.Upload, run.Config!))
        {
            DataFolder =
                ready && inputs.Job.UploadHash is not null ? UploadedFiles.DataFolderIn(inputs.Upload) : null,
            Models = run.Models,
            MostModels = ServiceLimits.Models,
            LastYear = run.LastYear,
            AdjustSampler = run.Adjust,
        };
        return inputs.Load(request);
    }
}

using Sablefish.Bayes.Fitting;
using Sablefish.Bayes.Reports;
using Sablefish.Bayes.Reports.Review;
using Sablefish.Bayes.Reviewing;
using Sablefish.Bayes.Service.Jobs;
using Sablefish.Bayes.Service.Results;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Review;
using Sablefish.Bayes.Storage.Runs;

namespace Sablefish.Bayes.Service.JobTypes;

/// <summary>Fits variants of a run's models, to that run's own config and data.</summary>
internal abstract class StudyType<TRequest>(JobKind kind, string collection, string summary)
    : JobType(kind, collection, typeof(TRequest), summary)
    where TRequest : FitSubmission
{
    public override Task<JobRecord> CheckAsync(JobInputs inputs, CancellationToken cancellation)
    {
        TRequest asked = inputs.Job.RequestAs<TRequest>();
        ServiceLimits.Check(asked);
        (Assessment assessment, Study study) = Plan(inputs, asked);
        IReadOnlyList<ConfiguredModel> models = study.Bind(assessment);
        ServiceLimits.Check(models, assessment.Sampler, asked.ModeOnly);
        return Task.FromResult(
            inputs.Job with
            {
                Seed = assessment.Sampler.Seed,
                Notice = assessment.Notice,
                Models = ModelProgress.Before(models, assessment.Sampler, asked.ModeOnly),
            }
        );
    }

    public override async Task<JobOutcome> RunAsync(JobInputs inputs, Workplace place)
    {
        TRequest asked = inputs.Job.RequestAs<TRequest>();
        (Assessment assessment, Study study) = Plan(inputs, asked);
        FinishedRun run = await RunJob.RunAsync(
            assessment,
            new(inputs.Folder),
            asked.ModeOnly,
            place.Workers,
            place.Observer,
            place.Units,
            study
        );
        return new(
            run.Converged,
            run.Succeeded,
            [.. StudyResults.Of(run).Caveats, .. RunTables.Remarks(run)]
        );
    }

    public override JobResults OwnRecords(JobStore store, JobRecord job) =>
        new RunResults(new(store.Results(job)));

    protected abstract (Assessment Assessment, Study Study) Plan(JobInputs inputs, TRequest asked);
}

/// <summary>The job of <c>sablefish retro</c>.</summary>
internal sealed class RetrospectiveType()
    : StudyType<RetrospectiveSubmission>(
        JobKind.Retrospective,
        "retrospectives",
        "Refit one of a run's models without its latest years, for Mohn's rho and hindcasts."
    )
{
    protected override (Assessment, Study) Plan(JobInputs inputs, RetrospectiveSubmission asked)
    {
        ServiceLimits.CheckRange(asked.Peels, 1, ServiceLimits.Models - 1, "peels");
        Assessment assessment = inputs.LoadOfRun(
            asked.Model is { } model ? [model] : null,
            "model",
            asked.Adjust
        );
        Study study = StudyPlans.Retro(assessment, asked.Peels);
        ServiceLimits.Check(study.Values.Count, ServiceLimits.Models, "peels", "fits");
        return (assessment, study);
    }
}

/// <summary>The job of <c>sablefish sensitivity</c>.</summary>
internal sealed class SensitivityType()
    : StudyType<SensitivitySubmission>(
        JobKind.Sensitivity,
        "sensitivities",
        "Fit the cases of a run's config beside their reference model."
    )
{
    protected override (Assessment, Study) Plan(JobInputs inputs, SensitivitySubmission asked)
    {
        Assessment assessment = inputs.LoadOfRun(asked.Cases, "cases", asked.Adjust);
        Study study = StudyPlans.Sensitivity(assessment, chosenOnly: asked.Cases is not null);
        ServiceLimits.Check(study.Models.Count, ServiceLimits.Models, "cases", "fits");
        return (assessment, study);
    }
}

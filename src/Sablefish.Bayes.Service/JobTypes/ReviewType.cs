using Sablefish.Bayes.Fitting;
using Sablefish.Bayes.Reviewing;
using Sablefish.Bayes.Service.Jobs;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Simulations;

namespace Sablefish.Bayes.Service.JobTypes;

/// <summary>The job of <c>sablefish review</c>, which takes over the run's fits.</summary>
internal sealed class ReviewType()
    : JobType(
        JobKind.Review,
        "reviews",
        typeof(ReviewSubmission),
        "Write one document for a review panel: the run, its retrospective, cases, simulation and decision table."
    )
{
    public override Task<JobRecord> CheckAsync(JobInputs inputs, CancellationToken cancellation)
    {
        ReviewSubmission asked = inputs.Job.RequestAs<ReviewSubmission>();
        ServiceLimits.CheckRange(asked.Peels, 1, ServiceLimits.Models - 1, "peels");
        ServiceLimits.CheckRange(asked.Replicates, 1, ServiceLimits.IterationsPerModel, "replicates");
        ServiceLimits.CheckNames(asked.Procedures, "procedures");
        (Assessment assessment, ReviewRequest request, string? note) = Plan(inputs);
        ReviewJob.Check(assessment, request);
        CheckWork(assessment, request);
        return Task.FromResult(
            inputs.Job with
            {
                Seed = assessment.Sampler.Seed,
                Notice = assessment.Notice,
                Warnings = note is null ? [] : [note],
            }
        );
    }

    public override async Task<JobOutcome> RunAsync(JobInputs inputs, Workplace place)
    {
        (Assessment assessment, ReviewRequest request, _) = Plan(inputs);
        FinishedReview review = await ReviewJob.RunAsync(
            assessment,
            request,
            place.Workers,
            new Stages(place.Observer),
            place.Units
        );
        return new(review.Run.Converged, review.Run.Succeeded, review.Run.Caveats);
    }

    private static (Assessment, ReviewRequest, string? Note) Plan(JobInputs inputs)
    {
        ReviewSubmission asked = inputs.Job.RequestAs<ReviewSubmission>();
        Assessment assessment = inputs.LoadOfRun(null, "models");
        LongerProjection? longer = LongerProjection.For(assessment, assessment.Simulation);
        if (longer is not null)
            assessment = inputs.LoadOfRun(null, "models", keys: longer.Key);
        var request = new ReviewRequest(inputs.Folder)
        {
            ModeOnly = inputs.RecordOf(inputs.Job.RunId!).Run!.ModeOnly,
            SampleStudies = asked.SampleStudies,
            Peels = asked.Peels,
            Replicates = asked.Replicates,
            Procedures = asked.Procedures,
            Skipped = [.. (asked.Skip ?? []).Select(StepNamed)],
            Reuse = inputs.RunFolder,
        };
        return (assessment, request, longer?.Note);
    }

    private static ReviewStep StepNamed(string word) =>
        Enum.GetNames<ReviewStep>().Contains(word, StringComparer.OrdinalIgnoreCase)
            ? Enum.Parse<ReviewStep>(word, ignoreCase: true)
            : throw RefusalException.Field(
                "skip",
                $"the steps are {string.Join(", ", Enum.GetNames<ReviewStep>()).ToLowerInvariant()}."
            );

    private static void CheckWork(Assessment assessment, ReviewRequest request)
    {
        int Unless(ReviewStep step, int count) => request.Skipped.Contains(step) ? 0 : count;
        (int first, int last) = (assessment.Models[0].Model.FirstYear, assessment.Models[0].Model.LastYear);
        int peels = Unless(
            ReviewStep.Retro,
            1 + (request.Peels ?? last - assessment.Retro.FirstPeel(first, last))
        );
        int cases = Unless(ReviewStep.Sensitivity, assessment.CaseNames.Count);
        ServiceLimits.Check(peels, ServiceLimits.Models, "peels", "fits");
        ServiceLimits.Check(cases, ServiceLimits.Models, "skip", "cases");
        if (request.SampleStudies)
            ServiceLimits.CheckSampling(peels + cases, assessment.Sampler, "sample_studies");

        SimulationConfig config = assessment.Simulation;
        int procedures = Unless(ReviewStep.Simulation, request.Procedures?.Count ?? config.Procedures.Count);
        int catches = Unless(ReviewStep.Decisions, config.DecisionTable?.Catches.Count ?? 1);
        ServiceLimits.CheckProjection(
            procedures + catches,
            assessment.Models.Count,
            request.Replicates,
            config
        );
    }

    /// <summary>Shows the step that the review is at, and how many of that step's units are done.</summary>
    private sealed class Stages(Job job) : IRunObserver
    {
        private volatile string stage = "Starting";

        public void Note(string message)
        {
            // A note about one fit starts with its name and a colon.
            if (!message.Contains(':', StringComparison.Ordinal))
                job.Worked(stage = message.TrimEnd('.'), 0, 0);
        }

        public void Warn(string message) => job.Warn(message);

        public void UnitsFinished(int done, int all) => job.Worked(stage, done, all);
    }
}

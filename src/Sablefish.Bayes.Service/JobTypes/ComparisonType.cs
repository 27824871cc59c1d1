using Sablefish.Bayes.Reports.Review;
using Sablefish.Bayes.Reviewing;
using Sablefish.Bayes.Service.Jobs;
using Sablefish.Bayes.Storage.Runs;

namespace Sablefish.Bayes.Service.JobTypes;

/// <summary>The job of <c>sablefish compare</c>, from another run to this one.</summary>
internal sealed class ComparisonType()
    : JobType(
        JobKind.Comparison,
        "comparisons",
        typeof(ComparisonSubmission),
        "Bridge from another run to this one: estimates, trajectories, and what differs in config and data."
    )
{
    public override bool IsQuick => true;

    public override Task<JobRecord> CheckAsync(JobInputs inputs, CancellationToken cancellation)
    {
        ComparisonSubmission asked = inputs.Job.RequestAs<ComparisonSubmission>();
        ServiceLimits.CheckNames(asked.Models, "models");
        FinishedRun earlier = FinishedRun.Open(inputs.FolderOf(Earlier(inputs).Id));
        FinishedRun run = inputs.OpenRun();
        if (earlier.Folder.LoadInputs().Family.Name != run.Folder.LoadInputs().Family.Name)
            throw RefusalException.Field(
                "from",
                "that run is of another model family, whose quantities and units differ."
            );
        return Task.FromResult(inputs.Job with { Seed = run.Manifest.Seed, Notice = run.Manifest.Notice });
    }

    public override Task<JobOutcome> RunAsync(JobInputs inputs, Workplace place)
    {
        JobRecord[] runs = [Earlier(inputs), inputs.RecordOf(inputs.Job.RunId!)];
        bool sameTitles = runs[0].Title() == runs[1].Title();
        (Comparison comparison, bool succeeded) = CompareJob.Run(
            [.. runs.Select(run => inputs.FolderOf(run.Id))],
            inputs.Job.RequestAs<ComparisonSubmission>().Models,
            inputs.Folder,
            [.. runs.Select(run => sameTitles ? $"{run.Title()} {run.Id}" : run.Title())]
        );
        bool sampled = runs.All(run => !run.Models.Any(model => model.ModeOnly));
        return Task.FromResult(new JobOutcome(succeeded && sampled, succeeded, comparison.Caveats));
    }

    private static JobRecord Earlier(JobInputs inputs) =>
        inputs.Job.RequestAs<ComparisonSubmission>().From is { } id
        && id != inputs.Job.RunId
        && inputs.TryRecordOf(id) is { State: JobState.Finished } run
            ? run
            : throw RefusalException.Field("from", "it must be another run, which has finished.");
}

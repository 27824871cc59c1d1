using Sablefish.Bayes.Exporting;
using Sablefish.Bayes.Service.Jobs;
using Sablefish.Bayes.Storage;
using Sablefish.Bayes.Storage.Exports;
using Sablefish.Bayes.Storage.Output;
using Sablefish.Bayes.Storage.Runs;

namespace Sablefish.Bayes.Service.JobTypes;

/// <summary>The job of <c>sablefish export</c>. All the draws of a run could fill a shared disk, so it takes a sample.</summary>
internal sealed class ExportType()
    : JobType(
        JobKind.Export,
        "exports",
        typeof(ExportSubmission),
        "Write the state of the stock in a weighted sample of a run's draws, for another simulator."
    )
{
    private const int UsualDraws = 1_000;

    public override bool IsQuick => true;

    public override bool HasReport => false;

    public override Task<JobRecord> CheckAsync(JobInputs inputs, CancellationToken cancellation)
    {
        ExportSubmission asked = inputs.Job.RequestAs<ExportSubmission>();
        ServiceLimits.CheckRange(asked.Draws, 1, ServiceLimits.ExportedDraws, "draws");
        ServiceLimits.CheckNames(asked.Tables, "tables");
        if (asked.Tables?.Except(ExportJob.TableNames).FirstOrDefault() is { } unknown)
            throw RefusalException.Field(
                "tables",
                $"there is no table {Spelling.Quote(unknown)}. {Spelling.Suggest(unknown, ExportJob.TableNames)}"
            );
        RunManifest run = inputs.OpenRun().Manifest;
        return Task.FromResult(inputs.Job with { Seed = asked.Seed ?? run.Seed, Notice = run.Notice });
    }

    public override Task<JobOutcome> RunAsync(JobInputs inputs, Workplace place)
    {
        ExportSubmission asked = inputs.Job.RequestAs<ExportSubmission>();
        FinishedRun run = inputs.OpenRun();
        var request = new ExportRequest(inputs.RunFolder, inputs.Folder)
        {
            Draws = asked.Draws ?? (run.Fits.All(fit => fit.Record.ModeOnly) ? null : UsualDraws),
            Seed = asked.Seed,
            Tables = asked.Tables,
            Threads = 1,
        };
        ExportJob.Run(request, place.Workers.Cancellation);
        ExportManifest written = JsonFile.Load<ExportManifest>(
            ExportJob.FolderOf(request).Manifest,
            ExportManifest.NewestFormat
        );
        return Task.FromResult(new JobOutcome(run.Converged, run.Succeeded, written.Warnings));
    }
}

using System.Net;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Simulating;
using Sablefish.Bayes.Storage;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Output;
using Sablefish.Bayes.Storage.Runs;
using Sablefish.Bayes.Storage.Simulations;

namespace Sablefish.Bayes.Service.Jobs;

/// <summary>Reads what a job was given: once to accept or refuse it, and again when its turn comes.</summary>
internal sealed class JobInputs(JobStore store, JobRecord job, string upload)
{
    public const string SettingsFile = "settings.toml";

    public ClientText Text { get; } = new(store, upload);

    /// <summary>The job with what its inputs say of it. Throws a refusal unless it can be done within the limits.</summary>
    public async Task<JobRecord> CheckAsync(CancellationToken cancellation)
    {
        try
        {
            return job.Kind == JobKind.Run
                ? CheckRun(job.Run!)
                : await CheckSimulationAsync(job.Simulation!, cancellation);
        }
        catch (InputException error)
        {
            throw new RefusalException(Text.Of(error));
        }
    }

    /// <summary>Throws if the stored upload is no longer what was accepted. A simulation's settings are in its record too.</summary>
    public void RequireAsAccepted()
    {
        if (job.Simulation?.Settings is { } toml)
            AtomicFile.WriteText(Path.Combine(upload, SettingsFile), toml);
        if (job.Kind == JobKind.Run && UploadedFiles.Hash(upload) != job.UploadHash)
            throw new InputException(
                upload,
                null,
                "its files have changed since they were accepted. Submit them again."
            );
    }

    /// <summary>The run's inputs, and what becomes of each uploaded file.</summary>
    public (Assessment Assessment, IReadOnlyList<UploadedFile> Files) Load()
    {
        Assessment assessment = LoadAssessment();
        if (job.UploadHash is null)
            return (assessment, []);
        string? config = ConfigSource.ReadyNames.Contains(job.Run!.Config) ? null : job.Run.Config;
        return (assessment, new UploadAccount(upload, config, assessment).Settle());
    }

    private Assessment LoadAssessment()
    {
        RunSubmission run = job.Run!;
        bool ready = ConfigSource.ReadyNames.Contains(run.Config);
        return Confinement.Within(upload, () => AssessmentLoader.Load(
                new(ready ? run.Config! : Path.Combine(upload, run.Config!))
                {
                    DataFolder =
                        ready && job.UploadHash is not null ? UploadedFiles.DataFolderIn(upload) : null,
                    Models = run.Models,
                    MostModels = ServiceLimits.Models,
                    LastYear = run.LastYear,
                    AdjustSampler = own =>
                        own with
                        {
                            Seed = run.Seed ?? own.Seed,
                            Chains = run.Chains ?? own.Chains,
                            Draws = run.Draws ?? own.Draws,
                        },
                }
            ));
    }

    public SimulationRequest SimulationRequest() =>
        new(store.Results(JobKind.Run, job.RunId!))
        {
            Procedures = job.Simulation!.Procedures,
            Replicates = job.Simulation.Replicates,
            Seed = job.Simulation.Seed,
            PreviousTac = job.Simulation.PreviousTac,
            PreviousTacByRegion = job.Simulation.PreviousTacByRegion,
            Config = job.Simulation.Settings is null ? null : Path.Combine(upload, SettingsFile),
            Tune = job.Simulation.Tune,
            AllowUnconverged = job.Simulation.AllowUnconverged,
            Folder = store.Results(job),
        };

    private JobRecord CheckRun(RunSubmission run)
    {
        ServiceLimits.CheckRange(run.Chains, 1, ServiceLimits.Chains, "chains");
        ServiceLimits.CheckRange(run.Draws, 4, ServiceLimits.IterationsPerModel, "draws");
        ServiceLimits.CheckRange(run.LastYear, Limits.EarliestYear, Limits.LatestYear, "last_year");
        CheckNames(run.Models, "models");
        (Assessment assessment, IReadOnlyList<UploadedFile> files) = Load();
        ServiceLimits.Check(assessment, run.ModeOnly);
        return job with
        {
            Seed = assessment.Sampler.Seed,
            Notice = assessment.Notice,
            Uploaded = files,
            Warnings = [.. assessment.Warnings.Select(Text.Of)],
            Procedures = [.. assessment.Simulation.Procedures.Select(procedure => procedure.Name)],
            Models =
            [
                .. assessment.Models.Select(model =>
                    Waiting(model, run.ModeOnly || model.ModeOnly, assessment.Sampler.Chains)
                ),
            ],
        };
    }

    private async Task<JobRecord> CheckSimulationAsync(
        SimulationSubmission asked,
        CancellationToken cancellation
    )
    {
        ServiceLimits.CheckRange(asked.Replicates, 1, ServiceLimits.IterationsPerModel, "replicates");
        CheckNames(asked.Procedures, "procedures");
        if (asked is { PreviousTac: not null, PreviousTacByRegion: not null })
            throw RefusalException.Field("previous_tac", "give this or previous_tac_by_region, not both.");
        SimulationRequest request = SimulationRequest();
        FinishedRun run = FinishedRun.Open(request.Run);
        if (run.Fits.Any(fit => fit.Record.ModeOnly))
            throw new RefusalException(
                HttpStatusCode.Conflict,
                "This run was fitted at the mode only, and a simulation needs posterior draws."
            );
        if (!run.Converged && !asked.AllowUnconverged)
        {
            throw RefusalException.Field(
                "allow_unconverged",
                "this run did not converge, so its draws cannot be trusted. Set this to simulate all the same."
            );
        }

        Assessment assessment = run.Folder.LoadInputs();
        SimulationConfig own = assessment.Simulation;
        SimulationConfig config = request.Config is { } file
            ? Confinement.Within(upload, () => own.Override(file, assessment, _ => { }))
            : own;
        long procedures = asked.Tune
            ? ServiceLimits.TuningTrials
            : asked.Procedures?.Count ?? config.Procedures.Count;
        long years = procedures * run.Fits.Count * (asked.Replicates ?? config.Replicates) * config.Years;
        ServiceLimits.Check(
            years,
            ServiceLimits.ProjectedYears,
            "replicates",
            "projected years (procedures x models x replicates x years)"
        );

        SimulationPlan plan = await SimulationPlan.MakeAsync(request, new Workers(1, cancellation), _ => { });
        return job with
        {
            Seed = plan.Manifest.Seed,
            Notice = run.Manifest.Notice,
            Procedures = [.. plan.Candidates.Select(candidate => candidate.Name)],
        };
    }

    private static void CheckNames(IReadOnlyList<string>? names, string field)
    {
        if (names is null)
            return;
        if (
            names.Count is 0 or > Limits.Models
            || names.Any(name => name is null or { Length: 0 or > Limits.NameLength })
        )
            throw RefusalException.Field(
                field,
                $"give 1 to {Limits.Models} names, each of 1 to {Limits.NameLength} characters."
            );
    }

    private static ModelProgress Waiting(ConfiguredModel model, bool modeOnly, int chains)
    {
        var unstarted = new ChainProgress(ModelPhase.Waiting, 0, 0);
        return new(
            model.Name,
            model.Weight,
            modeOnly,
            ModelPhase.Waiting,
            [.. Enumerable.Repeat(unstarted, modeOnly ? 0 : chains)]
        );
    }
}

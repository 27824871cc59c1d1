using System.Net;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Service.Jobs;
using Sablefish.Bayes.Service.Results;
using Sablefish.Bayes.Simulating;
using Sablefish.Bayes.Storage;
using Sablefish.Bayes.Storage.Runs;
using Sablefish.Bayes.Storage.Simulations;

namespace Sablefish.Bayes.Service.JobTypes;

/// <summary>The job of <c>sablefish simulate</c>: procedures, a tuning, scenarios or a decision table.</summary>
internal sealed class SimulationType()
    : JobType(
        JobKind.Simulation,
        "simulations",
        typeof(SimulationSubmission),
        "Start a closed-loop simulation of a finished run: of procedures, scenarios or a decision table."
    )
{
    public override async Task<JobRecord> CheckAsync(JobInputs inputs, CancellationToken cancellation)
    {
        SimulationSubmission asked = inputs.Job.Simulation!;
        ServiceLimits.CheckRange(asked.Replicates, 1, ServiceLimits.IterationsPerModel, "replicates");
        ServiceLimits.CheckRange(asked.Years, 1, Limits.Years, "years");
        ServiceLimits.CheckRange(asked.TargetYear, Limits.EarliestYear, Limits.LatestYear, "target_year");
        ServiceLimits.CheckNames(asked.Procedures, "procedures");
        ServiceLimits.CheckNames(asked.Scenarios, "scenarios");
        FinishedRun run = inputs.OpenRun();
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

        var settings = new SimulationSettings(inputs, run);
        SimulationConfig config = settings.Config;
        long procedures =
            asked.Tune ? ServiceLimits.TuningTrials
            : asked.DecisionTable ? config.DecisionTable?.Catches.Count ?? 0
            : asked.Procedures?.Count ?? config.Procedures.Count;
        int futures = run.Fits.Count + config.Choose(asked.Scenarios ?? []).Count;
        ServiceLimits.CheckProjection(procedures, futures, asked.Replicates, config);

        SimulationPlan plan = await SimulationPlan.MakeAsync(
            RequestOf(inputs, settings),
            new Workers(1, cancellation),
            _ => { }
        );
        return inputs.Job with
        {
            Seed = plan.Manifest.Seed,
            Notice = run.Manifest.Notice,
            Warnings = settings.Notes,
            Procedures = [.. plan.Candidates.Select(candidate => candidate.Name)],
        };
    }

    public override async Task<JobOutcome> RunAsync(JobInputs inputs, Workplace place)
    {
        FinishedSimulation simulation = await SimulationJob.RunAsync(
            RequestOf(inputs, new(inputs, inputs.OpenRun())),
            place.Workers,
            new(place.Observer.Warn, place.Observer.Worked),
            place.Units
        );
        return new(simulation.Manifest.Converged, simulation.Manifest.Converged, simulation.Caveats);
    }

    public override JobResults OwnRecords(JobStore store, JobRecord job) =>
        new Results.SimulationResults(new(store.Results(job)), store.Results(JobKind.Run, job.RunId!));

    private static SimulationRequest RequestOf(JobInputs inputs, SimulationSettings settings)
    {
        SimulationSubmission asked = inputs.Job.Simulation!;
        return new(inputs.RunFolder)
        {
            Procedures = asked.Procedures,
            Scenarios = asked.Scenarios ?? [],
            DecisionTable = asked.DecisionTable,
            Replicates = asked.Replicates,
            Seed = asked.Seed,
            PreviousTacByRegion = asked.PreviousLimits(),
            Config = settings.File,
            Tune = asked.Tune,
            AllowUnconverged = asked.AllowUnconverged,
            Folder = inputs.Folder,
        };
    }
}

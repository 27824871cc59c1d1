using System.Net;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Sablefish.Bayes.Advising;
using Sablefish.Bayes.Service.Jobs;
using Sablefish.Bayes.Service.JobTypes;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Runs;
using Sablefish.Bayes.Storage.Simulations;

namespace Sablefish.Bayes.Service.Api;

/// <summary>A model as it would be fitted.</summary>
internal sealed record CheckedModel(
    string Name,
    double Weight,
    int FirstYear,
    int LastYear,
    int Parameters,
    string? Label
);

/// <summary>What was understood of a request for a run.</summary>
/// <param name="Items">What would become of each uploaded file.</param>
/// <param name="Family">The config's model family.</param>
/// <param name="Notice">What the config says that every reader must know.</param>
/// <param name="Warnings">Likely slips.</param>
/// <param name="Data">What would be fitted.</param>
/// <param name="Models">Those that would be fitted.</param>
/// <param name="Members">Every member of the config's ensemble.</param>
/// <param name="Cases">Its other cases.</param>
internal sealed record Understood(
    IReadOnlyList<UploadedFile> Items,
    string Family,
    string? Notice,
    IReadOnlyList<string> Warnings,
    FittedData Data,
    IReadOnlyList<CheckedModel> Models,
    IReadOnlyList<string> Members,
    IReadOnlyList<string> Cases
);

/// <summary>What the jobs that start from a run can name, and the config's own settings for them.</summary>
/// <param name="Members">Of the ensemble.</param>
/// <param name="Cases">The config's other models.</param>
/// <param name="Procedures">Every procedure.</param>
/// <param name="UsualProcedures">Those that are simulated when none is named.</param>
/// <param name="AdviceProcedure">The one that gives advice when none is named.</param>
/// <param name="Scenarios">The config's scenarios.</param>
/// <param name="CatchesT">Those of its decision table, if it has one.</param>
/// <param name="Replicates">Of a simulation.</param>
/// <param name="Years">Of a projection. Null if they follow from the fit.</param>
/// <param name="TargetYear">Null unless the objectives name one.</param>
internal sealed record Choices(
    IReadOnlyList<string> Members,
    IReadOnlyList<string> Cases,
    IReadOnlyList<string> Procedures,
    IReadOnlyList<string> UsualProcedures,
    string? AdviceProcedure,
    IReadOnlyList<string> Scenarios,
    IReadOnlyList<double> CatchesT,
    int Replicates,
    int? Years,
    int? TargetYear
);

/// <summary>The routes that show what could be submitted, and start nothing.</summary>
internal sealed class LookRoutes(JobQueue queue, JobStore store, HeavyWork heavy)
{
    public void Map(RouteGroupBuilder api)
    {
        api.MapPost("/uploads/check", CheckAsync)
            .WithTags("Runs")
            .WithName("checkUpload")
            .Takes(typeof(RunSubmission), orFiles: true)
            .WithSummary("Check a request for a run, and say what was understood of it. Nothing is kept.");
        api.MapGet("/runs/{id}/choices", (string id, CancellationToken gone) =>
                heavy.RunAsync(() => Task.FromResult(ChoicesOf(id)), gone)
            )
            .WithTags("Runs")
            .WithName("getChoices")
            .WithSummary(
                "List the models, procedures and scenarios that further jobs of a finished run can name."
            );
    }

    private async Task<Understood> CheckAsync(HttpRequest request)
    {
        Upload upload = await Upload.ReadAsync(request);
        return await heavy.RunAsync(
            async () =>
            {
                using JobStore.Draft draft = store.NewDraft();
                var inputs = new JobInputs(store, queue, upload.SaveIn(draft), draft.Upload);
                return await inputs.RefusingAsync(() => Task.FromResult(Understand(inputs)));
            },
            request.HttpContext.RequestAborted
        );
    }

    private static Understood Understand(JobInputs inputs)
    {
        (JobRecord job, Assessment assessment) = RunType.Check(inputs);
        static CheckedModel Describe(ConfiguredModel each) =>
            new(
                each.Name,
                each.Weight,
                each.Model.FirstYear,
                each.Model.LastYear,
                each.Model.ParameterNames.Count,
                each.Label
            );
        return new(
            job.Uploaded,
            assessment.Family.Name,
            job.Notice,
            job.Warnings,
            job.Data!,
            [.. assessment.Models.Select(Describe)],
            assessment.MemberNames,
            assessment.CaseNames
        );
    }

    private Choices ChoicesOf(string id)
    {
        if (queue.Find(JobKind.Run, id).Record is not { State: JobState.Finished } run)
            throw new RefusalException(HttpStatusCode.Conflict, "This needs a run that has finished.");
        Assessment assessment = new RunFolder(store.Results(run)).LoadInputs();
        SimulationConfig config = assessment.Simulation;
        return new(
            assessment.MemberNames,
            assessment.CaseNames,
            config.ProcedureNames,
            [.. config.Usual],
            AdviceJob.UsualProcedure(assessment),
            [.. config.Scenarios.Select(scenario => scenario.Name)],
            config.DecisionTable?.Catches ?? [],
            config.Replicates,
            config.YearsAwaitFit ? null : config.Years,
            SimulationSettings.TargetYearOf(config)
        );
    }
}

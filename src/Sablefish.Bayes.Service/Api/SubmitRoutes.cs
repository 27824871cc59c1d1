using System.Net;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;
using Sablefish.Bayes.Service.Jobs;
using Sablefish.Bayes.Storage.Output;

namespace Sablefish.Bayes.Service.Api;

/// <summary>The routes that start a job. They answer 202 only once its inputs have been checked and stored.</summary>
internal sealed class SubmitRoutes(JobQueue queue, JobStore store, HeavyWork heavy)
{
    private const string KeyHeader = "Idempotency-Key";
    private const int LongestKey = 255;

    public void Map(RouteGroupBuilder api)
    {
        api.MapPost("/runs", SubmitRunAsync)
            .WithTags("Runs")
            .WithName("submitRun")
            .Takes<RunSubmission>(orFiles: true)
            .WithSummary("Start a run of a ready config, or of an uploaded config and data.");
        api.MapPost("/uploads/check", CheckUploadAsync)
            .WithTags("Runs")
            .WithName("checkUpload")
            .Takes<RunSubmission>(orFiles: true)
            .WithSummary(
                "Check a request for a run, and say what would become of each file. Nothing is kept."
            );
        api.MapPost("/runs/{id}/simulations", SubmitSimulationAsync)
            .WithTags("Simulations")
            .WithName("submitSimulation")
            .Takes<SimulationSubmission>()
            .WithSummary("Start a closed-loop simulation of a finished run.");
    }

    private async Task<Accepted<RunView>> SubmitRunAsync(
        HttpRequest request,
        [FromHeader(Name = KeyHeader)] string? key
    )
    {
        Admit(request, key);
        Upload upload = await Upload.ReadAsync(request);
        JobRecord job = await SubmitAsync(request, draft =>
            RunOf(upload, draft) with
            {
                IdempotencyKey = key,
            }
        );
        return TypedResults.Accepted(Views.UrlOf(job), new RunView(job, queue));
    }

    private async Task<Listed<UploadedFile>> CheckUploadAsync(HttpRequest request)
    {
        CancellationToken cancellation = request.HttpContext.RequestAborted;
        Upload upload = await Upload.ReadAsync(request);
        JobRecord job = await heavy.RunAsync(
            async () =>
            {
                using JobStore.Draft draft = store.NewDraft();
                return await new JobInputs(store, RunOf(upload, draft), draft.Upload).CheckAsync(
                    cancellation
                );
            },
            cancellation
        );
        return new(job.Uploaded);
    }

    private static JobRecord RunOf(Upload upload, JobStore.Draft draft) =>
        new()
        {
            Id = draft.Id,
            Kind = JobKind.Run,
            Run = upload.Run,
            UploadHash = upload.SaveIn(draft.Upload),
        };

    private async Task<Accepted<SimulationView>> SubmitSimulationAsync(
        string id,
        HttpRequest request,
        [FromHeader(Name = KeyHeader)] string? key
    )
    {
        if (queue.Find(JobKind.Run, id).Record.State != JobState.Finished)
            throw new RefusalException(HttpStatusCode.Conflict, "Only a finished run can be simulated.");
        Admit(request, key);
        SimulationSubmission asked = await ApiJson.ReadAsync<SimulationSubmission>(request);
        JobRecord job = await SubmitAsync(request, draft =>
        {
            if (asked.Settings is { } toml)
                AtomicFile.WriteText(Path.Combine(draft.Upload, JobInputs.SettingsFile), toml);
            return new()
            {
                Id = draft.Id,
                Kind = JobKind.Simulation,
                IdempotencyKey = key,
                Simulation = asked,
                RunId = id,
            };
        });
        return TypedResults.Accepted(Views.UrlOf(job), new SimulationView(job, queue));
    }

    /// <summary>What can be refused before the body is read.</summary>
    private void Admit(HttpRequest request, string? key)
    {
        if (request.ContentLength > ServiceLimits.UploadBytes)
            throw Problems.TooLarge();
        if (key is { Length: 0 or > LongestKey })
            throw RefusalException.Field(KeyHeader, $"it must have 1 to {LongestKey} characters.");
        queue.RefuseIfFull(key);
    }

    private Task<JobRecord> SubmitAsync(HttpRequest request, Func<JobStore.Draft, JobRecord> describe)
    {
        CancellationToken cancellation = request.HttpContext.RequestAborted;
        return heavy.RunAsync(
            async () =>
            {
                using JobStore.Draft draft = store.NewDraft();
                JobRecord job = describe(draft);
                queue.RefuseIfFull(job.IdempotencyKey);
                if (queue.Earlier(job) is { } earlier)
                    return earlier;
                JobRecord accepted = await new JobInputs(store, job, draft.Upload).CheckAsync(cancellation);
                return await queue.AddAsync(draft, accepted);
            },
            cancellation
        );
    }
}

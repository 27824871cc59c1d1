using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Sablefish.Bayes.Service.Hosting;
using Sablefish.Bayes.Service.Jobs;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Runs;

namespace Sablefish.Bayes.Service.Api;

/// <summary>The service is up, and takes requests.</summary>
internal sealed record Health(string Status, string Version);

/// <summary>A config that comes with the service, with the members of its ensemble and its other cases.</summary>
internal sealed record ReadyConfig(
    string Name,
    string? Notice,
    IReadOnlyList<string> Models,
    IReadOnlyList<string> Cases
);

/// <summary>The most that one request may ask for.</summary>
internal sealed record StatedLimits(
    int UploadBytes,
    int JsonBytes,
    int Files,
    int QueuedJobs,
    int Models,
    int Chains,
    int TreeDepth,
    int Parameters,
    int IterationsPerModel,
    int IterationsPerRun,
    int ProjectedYears,
    int SampleSize,
    int ExportedDraws,
    int PageSize
);

/// <summary>The request was let in.</summary>
/// <param name="NeedsToken">Whether the service has a token, and so sessions to end.</param>
internal sealed record Session(bool NeedsToken);

/// <summary>The routes about the service itself.</summary>
internal static class ServiceRoutes
{
    private static readonly Lazy<Listed<ReadyConfig>> Ready = new(() =>
        new([.. ConfigSource.ReadyNames.Select(Describe)])
    );

    public static void Map(IEndpointRouteBuilder app, JobQueue queue, Guard guard)
    {
        RouteGroupBuilder service = app.MapGroup("").WithTags("Service");
        service
            .MapGet("/health", () => new Health("ok", Provenance.Version))
            .WithName("getHealth")
            .WithSummary("See that the service is up. It needs no token.");
        service
            .MapGet($"{Views.Prefix}/configs", () => Ready.Value)
            .WithName("listConfigs")
            .WithSummary("List the ready configs.");
        service
            .MapGet($"{Views.Prefix}/limits", () =>
                new StatedLimits(
                    ServiceLimits.UploadBytes,
                    ServiceLimits.JsonBytes,
                    ServiceLimits.Files,
                    queue.MostWaiting,
                    ServiceLimits.Models,
                    ServiceLimits.Chains,
                    ServiceLimits.TreeDepth,
                    ServiceLimits.Parameters,
                    ServiceLimits.IterationsPerModel,
                    ServiceLimits.IterationsPerRun,
                    ServiceLimits.ProjectedYears,
                    ServiceLimits.SampleSize,
                    ServiceLimits.ExportedDraws,
                    ServiceLimits.PageSize
                )
            )
            .WithName("getLimits")
            .WithSummary("Read the limits on uploads, the queue and the work of one job.");
        service
            .MapPost($"{Views.Prefix}/session", (HttpResponse response) =>
            {
                guard.SignIn(response.HttpContext);
                return TypedResults.NoContent();
            })
            .WithName("signIn")
            .WithSummary(
                "Trade the access token for a cookie, which a browser sends with links and event streams."
            );
        service
            .MapGet($"{Views.Prefix}/session", () => new Session(guard.HasToken))
            .WithName("getSession")
            .WithSummary("See whether the token or the cookie is accepted.");
        service
            .MapDelete($"{Views.Prefix}/session", (HttpResponse response) =>
            {
                guard.SignOut(response.HttpContext);
                return TypedResults.NoContent();
            })
            .WithName("signOut")
            .WithSummary("End the cookie's session.");
    }

    private static ReadyConfig Describe(string name)
    {
        Assessment assessment = AssessmentLoader.Load(new(name));
        return new(name, assessment.Notice, assessment.MemberNames, assessment.CaseNames);
    }
}

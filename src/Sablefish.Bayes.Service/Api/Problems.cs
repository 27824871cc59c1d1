using System.Net;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.WebUtilities;
using Sablefish.Bayes.Service.Jobs;
using Sablefish.Bayes.Service.Page;
using Sablefish.Bayes.Storage;

namespace Sablefish.Bayes.Service.Api;

/// <summary>An error, as RFC 9457 problem details. Its errors place a fault in a file or a field.</summary>
internal sealed record Problem(
    string Type,
    string Title,
    int Status,
    string Detail,
    IReadOnlyList<Fault> Errors
);

/// <summary>Gives every answer its safe headers, and turns every failure into a problem document.</summary>
internal sealed class Problems(Action<string> log)
{
    public const string MediaType = "application/problem+json";

    public async Task AnswerAsync(HttpContext context, RequestDelegate next)
    {
        HttpResponse response = context.Response;
        try
        {
            Secure(response.Headers);
            await next(context);
            if (response is { HasStarted: false, StatusCode: >= 400 })
            {
                string hint =
                    $"The routes, and what each takes, are at {context.Request.PathBase}/openapi/v1.json.";
                await WriteAsync(response, new RefusalException((HttpStatusCode)response.StatusCode, hint));
            }
        }
        catch (Exception) when (context.RequestAborted.IsCancellationRequested)
        {
            // The client has gone, and there is nobody to tell.
        }
        catch (Exception error) when (!response.HasStarted)
        {
            response.Clear();
            Secure(response.Headers);
            await WriteAsync(response, Explain(error));
        }
    }

    public static RefusalException TooLarge() =>
        new(
            HttpStatusCode.RequestEntityTooLarge,
            $"A request may hold {ServiceLimits.UploadBytes >> 20} MB in {ServiceLimits.Files} files, "
                + $"or {ServiceLimits.JsonBytes >> 20} MB of JSON."
        );

    private RefusalException Explain(Exception error)
    {
        if (error is RefusalException refusal)
            return refusal;
        if (error is BadHttpRequestException bad)
            return bad.StatusCode == 413 ? TooLarge() : new((HttpStatusCode)bad.StatusCode, bad.Message);
        log($"error: {(error is InputException or IOException ? error.Message : error)}");
        return error switch
        {
            InputException damage => new(
                HttpStatusCode.Conflict,
                $"The stored {Path.GetFileName(damage.File)} cannot be used: {ClientText.OfDamage(damage.Cause)}"
            ),
            IOException or UnauthorizedAccessException => new(
                HttpStatusCode.ServiceUnavailable,
                "The store cannot be read or written; its disk may be full. Nothing was changed."
            ),
            _ => new(HttpStatusCode.InternalServerError, "The service has a fault. Its log says where."),
        };
    }

    private static void Secure(IHeaderDictionary headers)
    {
        headers.XContentTypeOptions = "nosniff";
        headers.CacheControl = "private, no-cache";
        // For print, the page takes in a report with its styles and pictures.
        headers.ContentSecurityPolicy =
            "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; font-src data:; "
            + "base-uri 'none'; form-action 'none'; frame-ancestors 'none'";
    }

    private static Task WriteAsync(HttpResponse response, RefusalException refusal)
    {
        int status = response.StatusCode = (int)refusal.Status;
        // A refused range has already been given a length of nothing.
        response.ContentLength = null;
        if (refusal.Status is HttpStatusCode.TooManyRequests or HttpStatusCode.ServiceUnavailable)
            response.Headers.RetryAfter = "10";
        if (refusal.Status is HttpStatusCode.Unauthorized)
            response.Headers.WWWAuthenticate = "Bearer";
        if (ErrorPage.IsWanted(response.HttpContext.Request))
            return ErrorPage.WriteAsync(response, refusal);
        Fault[] faults = refusal.Fault is { } fault ? [fault] : [];
        var problem = new Problem(
            "about:blank",
            ReasonPhrases.GetReasonPhrase(status),
            status,
            refusal.Message,
            faults
        );
        return response.WriteAsJsonAsync(problem, ApiJson.Options, MediaType);
    }
}

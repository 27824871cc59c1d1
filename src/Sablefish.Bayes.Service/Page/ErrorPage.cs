using System.Net;
using Microsoft.AspNetCore.Http;
using Sablefish.Bayes.Reports.Html;
using Sablefish.Bayes.Service.Api;
using Sablefish.Bayes.Service.Jobs;

namespace Sablefish.Bayes.Service.Page;

/// <summary>Answers a person who followed a link, and has no use for a problem document.</summary>
internal static class ErrorPage
{
    public static bool IsWanted(HttpRequest request) =>
        HttpMethods.IsGet(request.Method)
        && request.Headers.Accept.ToString().StartsWith("text/html", StringComparison.OrdinalIgnoreCase);

    public static Task WriteAsync(HttpResponse response, RefusalException refusal)
    {
        HttpRequest request = response.HttpContext.Request;
        string home = $"{request.PathBase}/";
        // The page asks for the token if it must, and comes back. A link from another site carries no cookie, but the page's does.
        if (refusal.Status == HttpStatusCode.Unauthorized)
        {
            response.Redirect($"{home}#/open/{Uri.EscapeDataString($"{request.Path}{request.QueryString}")}");
            return Task.CompletedTask;
        }

        bool isOfJob =
            refusal.Status == HttpStatusCode.Conflict
            && request.Path.StartsWithSegments(Views.Prefix, StringComparison.Ordinal);
        Markup onward =
            isOfJob
            && request.Path.Value![Views.Prefix.Length..].Split('/') is [_, var collection, var id, ..]
                ? Markup.Of($"<a href=\"{home}#/{collection}/{id}\">Go to its page</a>")
                : Markup.Of($"<a href=\"{home}\">All runs</a>");
        response.ContentType = "text/html; charset=utf-8";
        response.Headers.ContentSecurityPolicy =
            "default-src 'self'; style-src 'self' 'unsafe-inline'; frame-ancestors 'self'";
        return response.WriteAsync(
            Markup
                .Of(
                    $"""
                    <!DOCTYPE html>
                    <html lang="en">
                    <head>
                    <meta name="viewport" content="width=device-width, initial-scale=1">
                    <title>This cannot be opened - Sablefish.Bayes</title>
                    <link rel="icon" href="{home}page/icon.svg">
                    <link rel="stylesheet" href="{home}page/style.css">
                    </head>
                    <body><main><h1>This cannot be opened</h1><p class="alert">{refusal.Message}</p><p>{onward}</p></main></body>
                    </html>
                    """
                )
                .Html
        );
    }
}

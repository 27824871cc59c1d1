using System.Reflection;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace Sablefish.Bayes.Service.Page;

/// <summary>The web page, from files embedded in this assembly. It is a client of the API like any other.</summary>
internal static class PageRoutes
{
    private const string Prefix = "page/";

    public static void Map(IEndpointRouteBuilder app)
    {
        Assembly assembly = typeof(PageRoutes).Assembly;
        foreach (
            string resource in assembly
                .GetManifestResourceNames()
                .Where(name => name.StartsWith(Prefix, StringComparison.Ordinal))
        )
        {
            string type = Path.GetExtension(resource) switch
            {
                ".html" => "text/html",
                ".css" => "text/css",
                ".svg" => "image/svg+xml",
                _ => "text/javascript",
            };
            RequestDelegate send = context =>
                TypedResults
                    .Stream(assembly.GetManifestResourceStream(resource)!, $"{type}; charset=utf-8")
                    .ExecuteAsync(context);
            app.MapGet(resource == $"{Prefix}index.html" ? "/" : $"/{resource}", send)
                .ExcludeFromDescription();
        }
    }
}

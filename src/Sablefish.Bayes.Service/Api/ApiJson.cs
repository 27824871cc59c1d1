using System.Net;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Sablefish.Bayes.Service.Jobs;
using Sablefish.Bayes.Storage;

namespace Sablefish.Bayes.Service.Api;

/// <summary>The API's JSON: snake_case throughout, and strict, since a misspelt field would quietly ask for another run.</summary>
internal static class ApiJson
{
    public static JsonSerializerOptions Options { get; } =
        Configure(new() { TypeInfoResolver = new DefaultJsonTypeInfoResolver() });

    public static JsonSerializerOptions Configure(JsonSerializerOptions options)
    {
        options.PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower;
        options.NumberHandling = JsonNumberHandling.Strict;
        options.Converters.Add(new JsonStringEnumConverter(JsonNamingPolicy.SnakeCaseLower));
        return options;
    }

    /// <summary>A request with no body asks for the defaults.</summary>
    public static async Task<T> ReadAsync<T>(HttpRequest request)
        where T : new()
    {
        HttpContext context = request.HttpContext;
        if (!context.Features.GetRequiredFeature<IHttpRequestBodyDetectionFeature>().CanHaveBody)
            return new();
        if (!request.HasJsonContentType())
        {
            throw new RefusalException(
                HttpStatusCode.UnsupportedMediaType,
                "Send JSON with 'Content-Type: application/json', or files as multipart/form-data."
            );
        }
        context.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize =
            ServiceLimits.JsonBytes;
        try
        {
            var strict = new JsonDocumentOptions { AllowDuplicateProperties = false };
            using JsonDocument body = await JsonDocument.ParseAsync(
                request.Body,
                strict,
                context.RequestAborted
            );
            return Read<T>(body.RootElement);
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            throw new RefusalException(
                HttpStatusCode.BadRequest,
                "The body must be one valid JSON object, which gives no key twice."
            );
        }
    }

    public static T Read<T>(JsonElement body)
    {
        string[] fields = [.. Options.GetTypeInfo(typeof(T)).Properties.Select(property => property.Name)];
        if (body.EnumerateObject().Select(given => given.Name).Except(fields).FirstOrDefault() is { } unknown)
        {
            string shown = unknown[..Math.Min(unknown.Length, Limits.NameLength)];
            throw RefusalException.Field(
                shown,
                $"there is no such field. {Spelling.Suggest(unknown, fields)}"
            );
        }
        try
        {
            return body.Deserialize<T>(Options)!;
        }
        catch (JsonException error)
        {
            string field = error.Path!.Split('.', '[')[1];
            Type type = Options
                .GetTypeInfo(typeof(T))
                .Properties.First(property => property.Name == field)
                .PropertyType;
            throw RefusalException.Field(field, $"it must be {Describe(type)}.");
        }
    }

    private static string Describe(Type type) =>
        type == typeof(bool) ? "true or false"
        : type == typeof(string) ? "text"
        : type == typeof(double?) ? "a number"
        : type == typeof(IReadOnlyDictionary<string, double>) ? "an object of names and numbers"
        : type.IsValueType ? "a whole number, within range"
        : "a list of names";
}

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
    public static async Task<Submission> ReadAsync(HttpRequest request, Type type)
    {
        HttpContext context = request.HttpContext;
        if (!context.Features.GetRequiredFeature<IHttpRequestBodyDetectionFeature>().CanHaveBody)
            return (Submission)Activator.CreateInstance(type)!;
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
            return Read(body.RootElement, type);
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            throw new RefusalException(
                HttpStatusCode.BadRequest,
                "The body must be one valid JSON object, which gives no key twice."
            );
        }
    }

    /// <summary>Null if a request of this type has no such field.</summary>
    public static Type? TypeOfField(Type type, string field) =>
        Options.GetTypeInfo(type).Properties.FirstOrDefault(property => property.Name == field)?.PropertyType;

    public static Submission Read(JsonElement body, Type type)
    {
        string[] fields = [.. Options.GetTypeInfo(type).Properties.Select(property => property.Name)];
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
            return (Submission)body.Deserialize(type, Options)!;
        }
        catch (JsonException error)
        {
            string field = error.Path!.Split('.', '[')[1];
            throw RefusalException.Field(field, $"it must be {Describe(TypeOfField(type, field)!)}.");
        }
    }

    private static string Describe(Type type) =>
        type == typeof(bool) ? "true or false"
        : type == typeof(string) ? "text"
        : type == typeof(double?) ? "a number"
        : type == typeof(IReadOnlyDictionary<string, double>) ? "an object of names and numbers"
        : type == typeof(IReadOnlyList<double>) ? "a list of numbers"
        : type.IsValueType ? "a whole number, within range"
        : "a list of names";
}

using System.Text.Json.Serialization.Metadata;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;

namespace Sablefish.Bayes.Service.Api;

/// <summary>Adds to the generated OpenAPI document what the routes' signatures do not show.</summary>
internal static class ApiDocument
{
    private const string Bearer = "token";

    public static void Configure(OpenApiOptions options)
    {
        // Generated clients name their types after these.
        options.CreateSchemaReferenceId = type =>
            OpenApiOptions
                .CreateDefaultSchemaReferenceId(type)
                ?.Replace("View", "", StringComparison.Ordinal);
        Complete(options);
    }

    private static void Complete(OpenApiOptions options) =>
        options
            .AddDocumentTransformer(
                (document, _, _) =>
                {
                    document.Info = new()
                    {
                        Title = "Sablefish.Bayes",
                        Version = "1",
                        Description = "Submit stock assessments, follow them and fetch their draws.",
                    };
                    document.Components ??= new();
                    document.Components.SecuritySchemes = new Dictionary<string, IOpenApiSecurityScheme>
                    {
                        [Bearer] = new OpenApiSecurityScheme
                        {
                            Type = SecuritySchemeType.Http,
                            Scheme = "bearer",
                            Description = "Needed if the service has a token.",
                        },
                    };
                    document.Security =
                    [
                        [],
                        new() { [new OpenApiSecuritySchemeReference(Bearer, document)] = [] },
                    ];
                    return Task.CompletedTask;
                }
            )
            .AddSchemaTransformer(
                (schema, context, _) =>
                {
                    // An answer always has every field. The generator takes one with no setter as optional and nullable.
                    foreach (
                        JsonPropertyInfo field in context.JsonTypeInfo.Properties.Where(field =>
                            field.Set is null
                        )
                    )
                    {
                        if (schema.Properties?.TryGetValue(field.Name, out IOpenApiSchema? property) != true)
                            continue;
                        (schema.Required ??= new HashSet<string>()).Add(field.Name);
                        if (!field.IsGetNullable && property is OpenApiSchema own)
                            own.Type &= ~JsonSchemaType.Null;
                    }
                    return Task.CompletedTask;
                }
            )
            .AddOperationTransformer(
                async (operation, context, cancellation) =>
                {
                    IOpenApiSchema problem = await ComponentAsync(typeof(Problem), context, cancellation);
                    (operation.Responses ??= [])["default"] = new OpenApiResponse
                    {
                        Description = "The request was refused.",
                        Content = new Dictionary<string, OpenApiMediaType>
                        {
                            [Problems.MediaType] = new() { Schema = problem },
                        },
                    };
                }
            );

    /// <summary>Describes a body that the handler reads for itself, so as to word its own errors.</summary>
    public static RouteHandlerBuilder Takes(
        this RouteHandlerBuilder route,
        Type body,
        bool orFiles = false
    ) =>
        route.AddOpenApiOperationTransformer(
            async (operation, context, cancellation) =>
            {
                IOpenApiSchema fields = await ComponentAsync(body, context, cancellation);
                var content = new Dictionary<string, OpenApiMediaType>
                {
                    ["application/json"] = new() { Schema = fields },
                };
                if (orFiles)
                    content["multipart/form-data"] = new()
                    {
                        Schema = new OpenApiSchema { AllOf = [fields, Files()] },
                    };
                operation.RequestBody = new OpenApiRequestBody { Required = orFiles, Content = content };
            }
        );

    private static OpenApiSchema Files() =>
        new()
        {
            Type = JsonSchemaType.Object,
            Properties = new Dictionary<string, IOpenApiSchema>
            {
                ["files"] = new OpenApiSchema
                {
                    Description =
                        "A config and its data, or data for a ready config. Each file's name is its path within the upload.",
                    Type = JsonSchemaType.Array,
                    Items = new OpenApiSchema { Type = JsonSchemaType.String, Format = "binary" },
                },
            },
        };

    private static async Task<IOpenApiSchema> ComponentAsync(
        Type type,
        OpenApiOperationTransformerContext context,
        CancellationToken cancellation
    )
    {
        context.Document!.AddComponent(
            type.Name,
            await context.GetOrCreateSchemaAsync(type, null, cancellation)
        );
        return new OpenApiSchemaReference(type.Name, context.Document);
    }
}

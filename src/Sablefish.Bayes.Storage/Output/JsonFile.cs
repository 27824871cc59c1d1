using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace Sablefish.Bayes.Storage.Output;

/// <summary>Records stored as JSON objects with snake_case keys, one of which is the version, <c>format</c>.</summary>
internal static class JsonFile
{
    public static JsonSerializerOptions Options { get; } =
        new()
        {
            PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
            WriteIndented = true,
            NewLine = "\n",
            RespectNullableAnnotations = true,
            RespectRequiredConstructorParameters = true,
            NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
            // Names such as P(B2022>Bmsy) stay legible. This JSON is never placed inside a page.
            Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
            Converters =
            {
                new JsonStringEnumConverter(JsonNamingPolicy.SnakeCaseLower, allowIntegerValues: false),
            },
            TypeInfoResolver = new DefaultJsonTypeInfoResolver { Modifiers = { RecordGaps.Refuse } },
        };

    public static string Text<T>(T value) => JsonSerializer.Serialize(value, Options) + "\n";

    public static void Save<T>(T value, string path) => AtomicFile.WriteText(path, Text(value));

    public static T Load<T>(string path, int newestFormat)
        where T : class =>
        TryLoad<T>(path, newestFormat)
        ?? throw new InputException(path, null, "the file is damaged, or this program did not write it.");

    /// <summary>Returns null if the file is damaged. A missing file, or a newer format, is still an error.</summary>
    public static T? TryLoad<T>(string path, int newestFormat, Func<JsonElement, bool>? isAsWritten = null)
        where T : class
    {
        try
        {
            using FileStream file = InputStream.Open(path);
            using var document = JsonDocument.Parse(file);
            if (document.RootElement.GetProperty("format").GetInt32() is not (> 0 and int format))
                return null;
            NewerFormat.Refuse(path, Table.Exact(format), newestFormat);
            return isAsWritten?.Invoke(document.RootElement) == false
                ? null
                : document.Deserialize<T>(Options);
        }
        catch (Exception error)
            when (error
                    is JsonException
                        or InvalidOperationException
                        or KeyNotFoundException
                        or FormatException
            )
        {
            return null;
        }
    }

    /// <summary>Reads JSON that a user wrote.</summary>
    public static JsonDocument Parse(string path)
    {
        try
        {
            using var reader = new StreamReader(InputStream.Open(path));
            var options = new JsonDocumentOptions
            {
                AllowTrailingCommas = true,
                AllowDuplicateProperties = false,
            };
            return JsonDocument.Parse(reader.ReadToEnd(), options);
        }
        catch (JsonException error)
        {
            throw new InputException(
                path,
                (int?)error.LineNumber + 1,
                "this is not valid JSON, or it gives one key twice."
            );
        }
    }
}

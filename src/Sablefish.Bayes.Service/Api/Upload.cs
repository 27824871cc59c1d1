using System.Globalization;
using System.Net;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Http;
using Sablefish.Bayes.Service.Jobs;
using Sablefish.Bayes.Storage;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Output;

namespace Sablefish.Bayes.Service.Api;

/// <summary>A request for a run, as JSON or as a form with files. Each file's name is its path within the upload.</summary>
internal sealed record Upload(RunSubmission Run, IReadOnlyDictionary<string, IFormFile> Files)
{
    private const int LongestPathBytes = 200;

    public static async Task<Upload> ReadAsync(HttpRequest request)
    {
        Upload upload =
            request.ContentType?.StartsWith("multipart/form-data", StringComparison.OrdinalIgnoreCase) == true
                ? FromForm(await ReadFormAsync(request))
                : new(
                    (RunSubmission)await ApiJson.ReadAsync(request, typeof(RunSubmission)),
                    new Dictionary<string, IFormFile>()
                );
        return upload with { Run = upload.Run with { Config = upload.ChooseConfig() } };
    }

    /// <summary>Returns the job that it asks for, as yet unchecked.</summary>
    public JobRecord SaveIn(JobStore.Draft draft)
    {
        foreach ((string name, IFormFile file) in Files)
            AtomicFile.Write(Path.Combine(draft.Upload, name), file.CopyTo);
        return JobRecord.Of(draft.Id, JobKind.Run, Run) with
        {
            UploadHash = UploadedFiles.Hash(draft.Upload),
        };
    }

    private static async Task<IFormCollection> ReadFormAsync(HttpRequest request)
    {
        try
        {
            return await request.ReadFormAsync(request.HttpContext.RequestAborted);
        }
        catch (Exception error)
            when (error is InvalidDataException or (IOException and not BadHttpRequestException))
        {
            throw new RefusalException(
                HttpStatusCode.BadRequest,
                $"The form cannot be read. {error.Message}"
            );
        }
    }

    private static Upload FromForm(IFormCollection form)
    {
        if (form.Files.Count > ServiceLimits.Files)
            throw Problems.TooLarge();
        Dictionary<string, IFormFile> files = new(StringComparer.Ordinal);
        foreach (IFormFile file in form.Files)
        {
            string name = file.FileName.Replace('\\', '/');
            while (name.StartsWith("./", StringComparison.Ordinal))
                name = name[2..];
            name = InKnownFolder(name, files.Keys);
            if (FaultOfName(name, files.Keys) is { } fault)
                throw new RefusalException(new Fault(fault, file.FileName));
            files.Add(name, file);
        }

        JsonObject fields = [];
        foreach ((string key, var values) in form.Where(field => field.Value.ToString().Length > 0))
            fields[key] = FieldOf(key, values.ToString());
        // As in curl -F config=@config.toml.
        if (files.Where(file => file.Value.Name == "config").ToList() is [var config])
            fields.TryAdd("config", config.Key);
        return new(
            (RunSubmission)ApiJson.Read(JsonSerializer.SerializeToElement(fields), typeof(RunSubmission)),
            files
        );
    }

    /// <summary>What cannot be read as its field's type stays text, which is then refused with the field's name.</summary>
    private static JsonNode? FieldOf(string key, string text)
    {
        Type? type = ApiJson.TypeOfField(typeof(RunSubmission), key);
        return type == typeof(string) ? text
            : type == typeof(IReadOnlyList<string>) ? ListOf(text)
            : long.TryParse(text, CultureInfo.InvariantCulture, out long number) ? number
            : bool.TryParse(text, out bool flag) ? flag
            : text;
    }

    /// <summary>Names with commas between them, or a JSON list, in which a name may have a comma.</summary>
    private static JsonArray ListOf(string text)
    {
        try
        {
            if (text.StartsWith('[') && JsonNode.Parse(text) is JsonArray list)
                return list;
        }
        catch (JsonException)
        {
            // It is a name that starts with a bracket.
        }
        return [.. text.Split(',').Select(name => JsonValue.Create(name))];
    }

    /// <summary>A folder's name in either Unicode form is one folder, spelt as it first came.</summary>
    private static string InKnownFolder(string name, IEnumerable<string> others)
    {
        string[] parts = name.Split('/');
        foreach (string[] other in others.Select(each => each.Split('/')))
        {
            int folders = Math.Min(parts.Length, other.Length) - 1;
            for (int i = 0; i < folders && IsSame(parts[i], other[i]); i++)
                parts[i] = other[i];
        }
        return string.Join('/', parts);
    }

    private static bool IsSame(string one, string other) =>
        UnicodeNames.Decomposed(one) == UnicodeNames.Decomposed(other);

    private static string? FaultOfName(string name, IEnumerable<string> others)
    {
        static bool Holds(string folder, string path) =>
            UnicodeNames
                .Decomposed($"{path}/")
                .StartsWith(UnicodeNames.Decomposed($"{folder}/"), StringComparison.OrdinalIgnoreCase);
        // Windows drops the dots and spaces that end a name, which would make ".. " a step up.
        static bool IsUnsafe(string part) =>
            part.Trim('.', ' ').Length == 0
            || part.IndexOfAny(Path.GetInvalidFileNameChars()) >= 0
            || part.Any(char.IsControl)
            || (OperatingSystem.IsWindows() && Names.IsDevice(part));

        if (name.Split('/').Any(IsUnsafe))
            return "a file's name must be a path within the upload, such as data/catch.csv.";
        if (Encoding.UTF8.GetByteCount(name) > LongestPathBytes)
            return $"a file's path may have at most {LongestPathBytes} bytes.";
        return others.Any(other => Holds(name, other) || Holds(other, name))
            ? "two files or folders have this name."
            : null;
    }

    private string ChooseConfig()
    {
        string[] configs =
        [
            .. Files.Keys.Where(name =>
                name.EndsWith(".toml", StringComparison.OrdinalIgnoreCase) && !UploadedFiles.IsHidden(name)
            ),
        ];
        string ready = string.Join(", ", ConfigSource.ReadyNames);
        if (Run.Config is not { } named)
        {
            return configs is [var only]
                ? only
                : throw RefusalException.Field(
                    "config",
                    configs.Length == 0
                        ? $"name a ready config ({ready}), or upload a .toml file with its data."
                        : $"name the one to run: {string.Join(", ", configs)}."
                );
        }
        if (!ConfigSource.ReadyNames.Contains(named))
        {
            return Files.Keys.FirstOrDefault(name => IsSame(name, named))
                ?? throw RefusalException.Field(
                    "config",
                    $"{Spelling.Quote(named)} is neither a ready config ({ready}) nor an uploaded file."
                );
        }
        return configs.Length == 0 && !Files.ContainsKey(named)
            ? named
            : throw RefusalException.Field("config", "give a ready config or an uploaded one, not both.");
    }
}

using System.Buffers;
using System.Security.Cryptography;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Sablefish.Bayes.Storage.Output;

/// <summary>
/// A JSON record whose last key, <c>checksum</c>, is the SHA-256 of its other keys and values. Such a record can vouch for other files.
/// Format 1 of every record had no checksum.
/// </summary>
internal static class SealedJson
{
    private const string Key = "checksum";

    public static void Save<T>(T record, string path)
    {
        JsonElement contents = JsonSerializer.SerializeToElement(record, JsonFile.Options);
        JsonObject json = JsonObject.Create(contents)!;
        json[Key] = Checksum(contents);
        JsonFile.Save(json, path);
    }

    /// <summary>Throws if the record is damaged, with the <paramref name="remedy"/> in the message.</summary>
    public static T Load<T>(string path, int newestFormat, string remedy)
        where T : class => TryLoad<T>(path, newestFormat) ?? throw Damage.Of(path, remedy);

    /// <summary>Returns null if the record is damaged. A missing file, or a newer format, is still an error.</summary>
    public static T? TryLoad<T>(string path, int newestFormat)
        where T : class => JsonFile.TryLoad<T>(path, newestFormat, IsAsWritten);

    private static bool IsAsWritten(JsonElement record) =>
        record.TryGetProperty(Key, out JsonElement stored)
            ? stored.ValueEquals(Checksum(record))
            : record.GetProperty("format").GetInt32() == 1;

    // Of the compact form, so that indentation and line endings do not count.
    private static string Checksum(JsonElement record)
    {
        var compact = new ArrayBufferWriter<byte>();
        using (var writer = new Utf8JsonWriter(compact))
        {
            writer.WriteStartObject();
            foreach (JsonProperty entry in record.EnumerateObject().Where(entry => !entry.NameEquals(Key)))
                entry.WriteTo(writer);
            writer.WriteEndObject();
        }
        return Convert.ToHexStringLower(SHA256.HashData(compact.WrittenSpan));
    }
}

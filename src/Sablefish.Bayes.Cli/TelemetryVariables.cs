using System.Collections;
using System.Globalization;

namespace Sablefish.Bayes.Cli;

/// <summary>
/// OpenTelemetry's variables, read as its specification says: an empty one is unset, one for a signal goes before the shared one, and
/// a value that makes no sense is named and ignored. The library would throw on some, and pass over the others.
/// </summary>
internal sealed class TelemetryVariables(IDictionary environment, Action<string> warn)
{
    private const string Otlp = "OTEL_EXPORTER_OTLP_";

    private static readonly string[] FileSettings = ["CERTIFICATE", "CLIENT_CERTIFICATE", "CLIENT_KEY"];
    private static readonly string[] Settings =
    [
        "PROTOCOL",
        "HEADERS",
        "TIMEOUT",
        "COMPRESSION",
        .. FileSettings,
    ];

    private readonly HashSet<string> said = [];

    /// <summary>Whether the signal, TRACES or METRICS, has somewhere to go.</summary>
    public bool Wants(string signal) =>
        NameOf(signal, "ENDPOINT") is not null
        && !Is($"OTEL_{signal}_EXPORTER", "none")
        && !Is("OTEL_SDK_DISABLED", "true");

    /// <summary>Null unless the signal has an address of its own, to which no path is added.</summary>
    public Uri? OwnEndpoint(string signal) => Value($"{Otlp}{signal}_ENDPOINT") is { } url ? new(url) : null;

    /// <summary>What the library is to read, under the shared names. Null if the signal cannot be sent where and how it was meant to be.</summary>
    public Dictionary<string, string?>? For(string signal)
    {
        if (Obstacle(signal) is { } obstacle)
        {
            Warn($"{obstacle}, so no {signal.ToLowerInvariant()} are sent.");
            return null;
        }
        Dictionary<string, string?> usable = [];
        foreach (string name in environment.Keys.Cast<string>())
        {
            if (name.StartsWith("OTEL_", StringComparison.Ordinal) && Usable(name) is { } value)
                usable[name] = value;
        }
        foreach (string setting in Settings)
        {
            if (usable.GetValueOrDefault($"{Otlp}{signal}_{setting}") is { } own)
                usable[Otlp + setting] = own;
        }
        return usable;
    }

    private string? Obstacle(string signal)
    {
        string endpoint = NameOf(signal, "ENDPOINT")!;
        if (
            !Uri.TryCreate(Value(endpoint), UriKind.Absolute, out Uri? url)
            || url.Scheme is not ("http" or "https")
        )
            return $"{endpoint} is not an http or https address";
        return FileSettings
            .Select(setting => NameOf(signal, setting))
            .Where(name => name is not null && !File.Exists(Value(name)))
            .Select(name => $"{name} names {Value(name!)}, which is not a file")
            .FirstOrDefault();
    }

    private string? Usable(string name)
    {
        if (Value(name) is not { } value)
            return null;
        string lower = value.ToLowerInvariant();
        bool isWhole = int.TryParse(value, NumberStyles.None, CultureInfo.InvariantCulture, out int number);
        return name.Split('_')[^1] switch
        {
            "PROTOCOL" => lower is "grpc" or "http/protobuf" ? lower : Ignore(name, "grpc or http/protobuf"),
            "COMPRESSION" => lower is "gzip" or "none" ? lower : Ignore(name, "gzip or none"),
            "HEADERS" => value.Split(',').All(IsHeader)
                ? value
                : Ignore(name, "like key1=value1,key2=value2"),
            // A timeout of 0 is no limit.
            "TIMEOUT" when isWhole => number > 0
                ? value
                : int.MaxValue.ToString(CultureInfo.InvariantCulture),
            "TIMEOUT" => Ignore(name, "a whole number of milliseconds"),
            "INTERVAL" or "DELAY" or "SIZE" => number > 0 ? value : Ignore(name, "a whole number above 0"),
            _ => value,
        };
    }

    private static bool IsHeader(string pair) =>
        pair.Split('=', 2, StringSplitOptions.TrimEntries) is [{ Length: > 0 } key, var value]
        && key.All(c =>
            char.IsAsciiLetterOrDigit(c) || "!#$%&'*+-.^_`|~".Contains(c, StringComparison.Ordinal)
        )
        && !Uri.UnescapeDataString(value).Any(char.IsControl);

    // The value is not shown, since a header may hold a key.
    private string? Ignore(string name, string wanted)
    {
        Warn($"{name} is ignored: it must be {wanted}.");
        return null;
    }

    private void Warn(string message)
    {
        if (said.Add(message))
            warn(message);
    }

    /// <summary>The variable that gives a signal this setting, if either does.</summary>
    private string? NameOf(string signal, string setting) =>
        Array.Find([$"{Otlp}{signal}_{setting}", Otlp + setting], name => Value(name) is not null);

    private bool Is(string name, string word) => word.Equals(Value(name), StringComparison.OrdinalIgnoreCase);

    private string? Value(string name) =>
        (environment[name] as string)?.Trim() is { Length: > 0 } value ? value : null;
}

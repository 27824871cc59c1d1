using System.Globalization;
using Temporalio.Client;
using Temporalio.Common.EnvConfig;
using Temporalio.Runtime;

namespace Sablefish.Bayes.Service.Temporal;

/// <summary>The server or a worker let a job down. Its inputs are not at fault, and the same command resumes it.</summary>
internal sealed class ClusterException(string message, Exception? inner = null) : Exception(message, inner)
{
    /// <summary>Whether the server did not answer, which may pass.</summary>
    public bool MayPass { get; init; }
}

/// <summary>The address of a Temporal server. Temporal's native library is loaded only on connecting.</summary>
internal sealed record TemporalServer(string Address)
{
    // The native library would write its log on standard output, among the results.
    private static readonly Lazy<TemporalRuntime> Runtime = new(() =>
        new(new() { Telemetry = new() { Logging = new(new TelemetryFilterOptions("off")) } })
    );

    /// <summary>Null unless the text is HOST:PORT.</summary>
    public static TemporalServer? Parse(string text) =>
        text.LastIndexOf(':') is > 0 and int colon
        && Uri.CheckHostName(text[..colon]) != UriHostNameType.Unknown
        && ushort.TryParse(
            text[(colon + 1)..],
            NumberStyles.None,
            CultureInfo.InvariantCulture,
            out ushort port
        )
        && port > 0
            ? new(text)
            : null;

    /// <summary>The namespace, TLS and API key come from Temporal's own environment variables.</summary>
    public async Task<TemporalClient> ConnectAsync(CancellationToken cancellation)
    {
        TemporalClientConnectOptions options = ReadVariables();
        options.TargetHost = Address;
        options.Runtime = Runtime.Value;
        try
        {
            return await TemporalClient.ConnectAsync(options).WaitAsync(cancellation);
        }
        catch (InvalidOperationException error)
        {
            string message =
                $"cannot connect to the Temporal server at {Address}. Is it running? {error.Message}";
            throw new ClusterException(message, error) { MayPass = true };
        }
    }

    private static TemporalClientConnectOptions ReadVariables()
    {
        try
        {
            return ClientEnvConfig.LoadClientConnectOptions(new() { DisableFile = true });
        }
        catch (Exception error) when (error is InvalidOperationException or IOException or ArgumentException)
        {
            throw new ClusterException($"the TEMPORAL_ variables cannot be used: {error.Message}", error);
        }
    }
}

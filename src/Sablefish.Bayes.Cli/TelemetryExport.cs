using System.Runtime.CompilerServices;
using OpenTelemetry;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Storage.Runs;

namespace Sablefish.Bayes.Cli;

/// <summary>Sends spans and metrics by OTLP, if OpenTelemetry's standard variables name an endpoint. Disposing sends what is left.</summary>
internal sealed class TelemetryExport(IDisposable?[] providers) : IDisposable
{
    /// <summary>Returns null, having loaded none of OpenTelemetry, if nothing is asked for.</summary>
    public static TelemetryExport? Start()
    {
        (bool traces, bool metrics) = (IsWanted("TRACES"), IsWanted("METRICS"));
        Telemetry.Off = !traces && !metrics;
        return Telemetry.Off ? null : Start(traces, metrics);
    }

    // Side by side, so that a collector that does not answer is waited for once.
    public void Dispose() => Parallel.ForEach(providers, provider => provider?.Dispose());

    private static bool IsWanted(string signal) =>
        (Variable("OTEL_EXPORTER_OTLP_ENDPOINT") ?? Variable($"OTEL_EXPORTER_OTLP_{signal}_ENDPOINT"))
            is not null
        && Variable($"OTEL_{signal}_EXPORTER") != "none"
        && Variable("OTEL_SDK_DISABLED") != "true";

    private static string? Variable(string name) =>
        Environment.GetEnvironmentVariable(name)?.Trim().ToLowerInvariant() is { Length: > 0 } value
            ? value
            : null;

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static TelemetryExport Start(bool traces, bool metrics)
    {
        // The variables come last, so that OTEL_SERVICE_NAME wins.
        ResourceBuilder resource = ResourceBuilder
            .CreateEmpty()
            .AddService("sablefish", serviceVersion: Provenance.Version)
            .AddTelemetrySdk()
            .AddEnvironmentVariableDetector();
        return new([
            traces
                ? Sdk.CreateTracerProviderBuilder()
                    .SetResourceBuilder(resource)
                    .AddSource(Telemetry.Name)
                    .AddOtlpExporter(options => Address(options, "TRACES"))
                    .Build()
                : null,
            metrics
                ? Sdk.CreateMeterProviderBuilder()
                    .SetResourceBuilder(resource)
                    .AddMeter(Telemetry.Name, "Microsoft.AspNetCore.Hosting")
                    .AddOtlpExporter(options => Address(options, "METRICS"))
                    .Build()
                : null,
        ]);
    }

    /// <summary>The exporter itself reads only the variables that the two signals share.</summary>
    private static void Address(OpenTelemetry.Exporter.OtlpExporterOptions options, string signal)
    {
        if (
            Uri.TryCreate(
                Environment.GetEnvironmentVariable($"OTEL_EXPORTER_OTLP_{signal}_ENDPOINT"),
                UriKind.Absolute,
                out Uri? own
            )
        )
            options.Endpoint = own;
    }
}

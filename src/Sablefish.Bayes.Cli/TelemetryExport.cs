using System.Runtime.CompilerServices;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using OpenTelemetry;
using OpenTelemetry.Exporter;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Storage.Runs;

namespace Sablefish.Bayes.Cli;

/// <summary>
/// Sends spans and metrics by OTLP, if OpenTelemetry's standard variables name an endpoint. Disposing sends what is left. No fault
/// of telemetry ends a command.
/// </summary>
internal sealed class TelemetryExport : IDisposable
{
    private const string Traces = "TRACES",
        Metrics = "METRICS";

    private readonly List<IDisposable> providers = [];
    private readonly Action<string> warn;

    private TelemetryExport(Action<string> warn) => this.warn = warn;

    /// <summary>Loads none of OpenTelemetry if nothing is asked for.</summary>
    public static TelemetryExport Start(Action<string> warn)
    {
        var export = new TelemetryExport(warn);
        var variables = new TelemetryVariables(Environment.GetEnvironmentVariables(), warn);
        foreach (string signal in (string[])[Traces, Metrics])
        {
            if (variables.Wants(signal) && variables.For(signal) is { } settings)
                export.Attempt(() =>
                    export.providers.Add(Provider(signal, settings, variables.OwnEndpoint(signal)))
                );
        }
        Telemetry.Off = export.providers.Count == 0;
        return export;
    }

    // Side by side, so that a collector that does not answer is waited for once.
    public void Dispose()
    {
        if (providers.Count > 0)
            Parallel.ForEach(providers, provider => Attempt(provider.Dispose));
    }

    private void Attempt(Action step)
    {
        try
        {
            step();
        }
        catch (Exception error)
        {
            warn($"telemetry is not sent: {error.Message}");
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static IDisposable Provider(string signal, Dictionary<string, string?> settings, Uri? endpoint)
    {
        void UseSettings(IServiceCollection services) =>
            services.AddSingleton<IConfiguration>(
                new ConfigurationBuilder().AddInMemoryCollection(settings).Build()
            );
        void Address(OtlpExporterOptions options)
        {
            if (endpoint is not null)
                options.Endpoint = endpoint;
        }

        // The variables come last, so that OTEL_SERVICE_NAME wins.
        ResourceBuilder resource = ResourceBuilder
            .CreateEmpty()
            .AddService("sablefish", serviceVersion: Provenance.Version)
            .AddTelemetrySdk()
            .AddEnvironmentVariableDetector();
        return signal == Traces
            ? Sdk.CreateTracerProviderBuilder()
                .ConfigureServices(UseSettings)
                .SetResourceBuilder(resource)
                .AddSource(Telemetry.Name)
                .AddOtlpExporter(Address)
                .Build()
            : Sdk.CreateMeterProviderBuilder()
                .ConfigureServices(UseSettings)
                .SetResourceBuilder(resource)
                .AddMeter(Telemetry.Name, "Microsoft.AspNetCore.Hosting")
                .AddOtlpExporter(Address)
                .Build();
    }
}

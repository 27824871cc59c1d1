using Sablefish.Bayes.Storage.Runs;

namespace Sablefish.Bayes.Tests.Cluster;

[Collection(nameof(TinyRun))]
public sealed class TelemetryTests(TinyRun whole) : IDisposable
{
    private readonly ScratchFolder scratch = new();
    private readonly OtlpListener collector = new();

    public void Dispose()
    {
        collector.Dispose();
        scratch.Dispose();
    }

    [Fact]
    public async Task ARunSendsItsSpansAndMetricsAndKeepsItsDraws()
    {
        (await Shell.Run(collector.Exporting(whole.RunInto(scratch.Root)))).Exits(3);

        Assert.Superset(
            new HashSet<string>
            {
                "run/model/mode",
                "run/model/warmup/chain",
                "run/model/sampling/chain",
                "run/combine",
            },
            collector.Spans
        );
        FitRecord[] fits = [.. FinishedRun.Open(scratch.Root).Fits.Select(fit => fit.Record)];
        Assert.Equal(
            fits.Select(fit => (double)fit.Statistics["gradients"]).Order(),
            collector.Points("sablefish.gradients").Order()
        );
        Assert.Equal(
            fits.Select(fit => (double)fit.Verdict.Divergences).Order(),
            collector.Points("sablefish.divergences").Order()
        );
        Assert.Equal(
            fits.SelectMany(fit => new[] { fit.Verdict.LeastBulkEss.Value, fit.Verdict.LeastTailEss.Value })
                .Order(),
            collector.Points("sablefish.ess").Order()
        );
        Assert.Equal(2, collector.Points("sablefish.gradients.rate").Count(rate => rate > 0));
        Assert.Equal([0], collector.Points("sablefish.units.waiting"));
        TinyRun.AssertSameFiles(whole.Run, scratch.Root);
    }

    [Fact]
    public async Task AnEndpointForOneSignalGetsOnlyThat()
    {
        (
            await Shell.Run(
                collector.Exporting(
                    whole.SimulateInto(scratch.Root),
                    "OTEL_EXPORTER_OTLP_TRACES_ENDPOINT",
                    "v1/traces"
                )
            )
        ).Exits(3);

        Assert.Equal(["simulate", "simulate/block", "simulate/combine"], collector.Spans.Order());
        Assert.Empty(collector.Items("/v1/metrics"));
    }

    [Fact]
    public async Task ASignalsOwnVariablesComeFirstAndNonsenseIsNamedAndIgnored()
    {
        var start = collector.Exporting(whole.SimulateInto(scratch.Root, "--replicates", "1"));
        start.Environment["OTEL_EXPORTER_OTLP_PROTOCOL"] = "grpc";
        start.Environment["OTEL_EXPORTER_OTLP_TRACES_PROTOCOL"] = "HTTP/protobuf";
        start.Environment["OTEL_EXPORTER_OTLP_METRICS_PROTOCOL"] = "http/protobuf";
        start.Environment["OTEL_EXPORTER_OTLP_HEADERS"] = "nonsense";
        foreach (
            string name in (string[])
                [
                    "EXPORTER_OTLP_TIMEOUT",
                    "METRIC_EXPORT_INTERVAL",
                    "METRIC_EXPORT_TIMEOUT",
                    "BSP_SCHEDULE_DELAY",
                    "BSP_EXPORT_TIMEOUT",
                    "BSP_MAX_QUEUE_SIZE",
                ]
        )
            start.Environment[$"OTEL_{name}"] = "0";

        string said = (await Shell.Run(start)).Exits(3).Error;

        Assert.Contains("OTEL_EXPORTER_OTLP_HEADERS is ignored", said);
        Assert.Contains("OTEL_METRIC_EXPORT_INTERVAL is ignored", said);
        Assert.DoesNotContain("TIMEOUT", said);
        Assert.Contains("simulate/block", collector.Spans);
        Assert.NotEmpty(collector.Items("/v1/metrics"));
    }

    [Theory]
    [InlineData("OTEL_EXPORTER_OTLP_CERTIFICATE", false, "which is not a file")]
    [InlineData("OTEL_EXPORTER_OTLP_TRACES_CLIENT_CERTIFICATE", true, "telemetry is not sent")]
    [InlineData("OTEL_EXPORTER_OTLP_METRICS_ENDPOINT", false, "not an http or https address")]
    public async Task ASignalThatCannotBeSentAsAskedEndsNoCommand(
        string variable,
        bool exists,
        string warning
    )
    {
        var start = collector.Exporting(["--version"]);
        start.Environment[variable] = scratch["key.pem"];
        if (exists)
            File.WriteAllText(scratch["key.pem"], "no certificate");

        Assert.Contains(warning, (await Shell.Run(start)).Exits(0).Error);
    }
}

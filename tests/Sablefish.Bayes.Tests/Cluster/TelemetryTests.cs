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
}

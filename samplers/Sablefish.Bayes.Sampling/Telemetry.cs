using System.Diagnostics;
using System.Diagnostics.Metrics;

namespace Sablefish.Bayes.Sampling;

/// <summary>The spans and metrics of the sampler and the jobs. Nothing is recorded more often than once a chain in each round.</summary>
internal static class Telemetry
{
    /// <summary>Of the <see cref="ActivitySource"/> and the <see cref="Meter"/>.</summary>
    public const string Name = "Sablefish.Bayes";

    /// <summary>Set by a program that knows that nothing listens, which saves it the time to start the runtime's event sources.</summary>
    public static bool Off { get; set; }

    /// <summary>Starts a span, under the current one unless a W3C <paramref name="parent"/> is given. Null if nothing listens.</summary>
    public static Activity? Start(string name, string? parent = null) =>
        Off ? null : Instruments.Source.StartActivity(name, ActivityKind.Internal, parent);

    /// <summary>One chain's segment of a round.</summary>
    public static void Segment(string model, long gradients, TimeSpan elapsed)
    {
        if (Off)
            return;
        Instruments.Gradients.Add(gradients, Of(model));
        if (elapsed > TimeSpan.Zero)
            Instruments.GradientRate.Record(gradients / elapsed.TotalSeconds, Of(model));
    }

    public static void Judged(string model, Verdict verdict)
    {
        if (Off)
            return;
        Instruments.Divergences.Record(verdict.Divergences, Of(model));
        Instruments.Ess.Record(verdict.LeastBulkEss.Value, Of(model), new("sablefish.ess.kind", "bulk"));
        Instruments.Ess.Record(verdict.LeastTailEss.Value, Of(model), new("sablefish.ess.kind", "tail"));
        Instruments.Rhat.Record(verdict.WorstRhat.Value, Of(model));
    }

    public static void UnitsWaiting(int change)
    {
        if (!Off)
            Instruments.UnitsWaiting.Add(change);
    }

    /// <summary>Reports the length of the service's queue for the rest of the process's life, and so in its last export too.</summary>
    public static void WatchQueue(Func<int> length)
    {
        if (!Off)
            Instruments.Meter.CreateObservableGauge(
                "sablefish.queue.length",
                length,
                "{job}",
                "Jobs accepted and not started."
            );
    }

    private static KeyValuePair<string, object?> Of(string model) => new("sablefish.model", model);

    private static class Instruments
    {
        public static readonly ActivitySource Source = new(Name);

        public static readonly Meter Meter = new(Name);

        public static readonly Counter<long> Gradients = Meter.CreateCounter<long>(
            "sablefish.gradients",
            "{gradient}",
            "Gradients that the chains have evaluated."
        );

        public static readonly Gauge<double> GradientRate = Meter.CreateGauge<double>(
            "sablefish.gradients.rate",
            "{gradient}/s",
            "Of one chain, in its latest round."
        );

        public static readonly Gauge<int> Divergences = Meter.CreateGauge<int>(
            "sablefish.divergences",
            "{transition}",
            "Divergent transitions among the kept draws."
        );

        public static readonly Gauge<double> Ess = Meter.CreateGauge<double>(
            "sablefish.ess",
            "{draw}",
            "The least effective sample size."
        );

        public static readonly Gauge<double> Rhat = Meter.CreateGauge<double>(
            "sablefish.rhat",
            "1",
            "The worst R-hat."
        );

        public static readonly UpDownCounter<int> UnitsWaiting = Meter.CreateUpDownCounter<int>(
            "sablefish.units.waiting",
            "{unit}",
            "Fits and blocks that wait for a core in this process."
        );

        // Without this, the runtime may make the instruments before Off has been looked at.
        static Instruments() { }
    }
}

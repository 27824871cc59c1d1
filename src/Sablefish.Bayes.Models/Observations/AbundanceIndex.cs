namespace Sablefish.Bayes.Models;

/// <summary>An index of the fish that a fleet sees: I = q V^power.</summary>
internal sealed class AbundanceIndex(
    SamplingDesign sampling,
    Series series,
    SeriesLikelihood likelihood,
    Catchability catchability
) : ObservedSeries("index", sampling.Fleet, series, likelihood)
{
    public Catchability Catchability => catchability;

    /// <summary>Whether V counts the fish, and does not weigh them.</summary>
    public bool InNumbers { get; init; }

    /// <summary>Whether the fish in V have the stock's weights, and not the fleet's.</summary>
    public bool WeighsAsStock { get; init; }

    /// <summary>Multiplies V, where the index has another unit than the model.</summary>
    public double Scale { get; init; } = 1;

    /// <summary>Then added to V in the fit, so that 0 has a logarithm.</summary>
    public double Offset { get; init; }

    /// <summary>Null is the fish that its sampling design sees.</summary>
    public IndexMeasure? Measure { get; init; }

    /// <summary>Whether a projection can go on observing it, with errors in its logarithm.</summary>
    public bool IsProjected => Likelihood.Errors.OfLogarithms && Measure is not { IsProjected: false };

    /// <summary>Below 1 the index is hyperstable. Null is 1.</summary>
    public Parameter? Power { get; init; }

    public override SamplingDesign Sampling => sampling;

    public override IEnumerable<Parameter> Parameters =>
        [
            .. base.Parameters,
            .. catchability.Parameters,
            .. Years.Count > 0 ? Measure?.Parameters ?? [] : [],
            .. Power is null ? [] : (Parameter[])[Power],
        ];

    /// <summary>V, as a column, from the numbers seen and the weights of the fish.</summary>
    public Var Vulnerable(Var seen, Var weight) =>
        Scale * (InNumbers ? RowSums(seen) : History.Weigh(seen, weight));

    /// <summary>V in one year that has been fished.</summary>
    public Var InYear(FishedYear year, YearRates rates, FleetView view) =>
        Measure?.InYear(year, rates) is Var other
            ? Scale * other
            : Vulnerable(sampling.Seen(view), WeighsAsStock ? rates.StockWeight : view.Weight);

    public override IRecordedFit Record(Recording recording, History history)
    {
        Var vulnerable = Measure is null
            ? Seen(recording, history)
            : Scale * Measure.Record(recording, history, Years);
        if (!Likelihood.Errors.OfLogarithms)
        {
            Var q = ((GivenCatchability)catchability).In(recording, Years);
            return new FittedMeasurements(
                Likelihood.Errors,
                Series.Values,
                q * vulnerable,
                Sqrt(Likelihood.Variances(recording)!.Value)
            );
        }

        Var logVulnerable = Log(vulnerable + Offset);
        if (Power is not null)
            logVulnerable = recording.Value(Power) * logVulnerable;

        (Var logQ, Var logExpected) = catchability.Record(recording, this, logVulnerable);
        FittedSeries fit = Score(recording, logExpected);
        if (Measure is null && !Likelihood.Errors.IsOfMean)
            return fit with { LogQ = logQ };

        // A projection gives the median, and sees a fishery's fish at their mid-year lengths. Its q takes up the last year's difference.
        Var projected = Measure is { IsOfFish: true } ? Seen(recording, history) : vulnerable;
        return fit with { LogQ = (fit.LogExpected - Log(projected))[^1..] };
    }

    protected override void MakeProper(ICollection<string> differences)
    {
        base.MakeProper(differences);
        catchability = catchability.Proper(differences) ?? throw CannotBeSimulated();
    }

    private Var Seen(Recording recording, History history)
    {
        (int[] seenIn, Var seen) = history.SeenBy(sampling);
        int[] places = [.. seenIn.Select(year => year - history.Frame.FirstYear)];
        Var weight = WeighsAsStock
            ? history.Parts.Biology.Weight.In(recording).In(places)
            : history.ViewOf(Fleet, seenIn).Weight;
        return Vulnerable(seen, weight).Take(Years.Select(year => Array.BinarySearch(seenIn, year)));
    }
}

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

    /// <summary>Below 1 the index is hyperstable. Null is 1.</summary>
    public Parameter? Power { get; init; }

    public override SamplingDesign Sampling => sampling;

    public override IEnumerable<Parameter> Parameters =>
        [.. base.Parameters, .. catchability.Parameters, .. Power is null ? [] : (Parameter[])[Power]];

    /// <summary>V, as a column, from the numbers seen and the weights of the fish.</summary>
    public Var Vulnerable(Var seen, Var weight) =>
        Scale * (InNumbers ? RowSums(seen) : History.Weigh(seen, weight));

    /// <summary>V in one year that has been fished.</summary>
    public Var InYear(FishedYear year, YearRates rates, FleetView view) =>
        Vulnerable(sampling.Seen(view), WeighsAsStock ? rates.StockWeight : view.Weight);

    public override IRecordedFit Record(Recording recording, History history)
    {
        (int[] seenIn, Var seen) = history.SeenBy(sampling);
        int[] places = [.. seenIn.Select(year => year - history.Frame.FirstYear)];
        Var weight = WeighsAsStock
            ? history.Parts.Biology.Weight.In(recording).In(places)
            : history.ViewOf(Fleet, seenIn).Weight;
        Var logVulnerable = Log(
            Vulnerable(seen, weight).Take(Years.Select(year => Array.BinarySearch(seenIn, year)))
        );
        if (Power is not null)
            logVulnerable = recording.Value(Power) * logVulnerable;

        (Var logQ, Var logExpected) = catchability.Record(recording, this, logVulnerable);
        return Score(recording, logExpected) with { LogQ = logQ };
    }

    protected override void MakeProper(ICollection<string> differences)
    {
        base.MakeProper(differences);
        catchability = catchability.Proper(differences) ?? throw CannotBeSimulated();
    }
}

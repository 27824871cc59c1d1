using Sablefish.Bayes.Models.Data;

namespace Sablefish.Bayes.Models;

internal enum ReleaseUnit
{
    Tonnes,

    /// <summary>Of the weight caught.</summary>
    Share,

    /// <summary>Of fish.</summary>
    Thousands,
}

/// <summary>What a fishery released in a year, dead or alive.</summary>
internal sealed class MeasuredReleases(
    string fleet,
    IReadOnlyList<MeasuredRecord> records,
    ReleaseUnit unit,
    ErrorDistribution errors
)
    : Measurements(
        "release",
        fleet,
        records,
        unit == ReleaseUnit.Tonnes ? "t" : unit.ToString().ToLowerInvariant(),
        errors
    )
{
    private readonly ErrorDistribution scatter = errors;

    /// <summary>What is expected of a year to come, and a fit that can draw its value with the latest one's sd.</summary>
    public (Var Expected, IRecordedFit Fit) InYear(ModelParts parts, FishedYear year, FleetView view)
    {
        int fishery = FisheryIn(parts);
        Var expected = InUnit(
            parts.Units,
            year.Releases[fishery],
            year.Landings[fishery],
            year.F[fishery],
            view
        );
        Var centre = scatter.OfLogarithms ? Log(expected) : expected;
        return (expected, new FittedMeasurements(scatter, centre, centre, StatedSds[^1]));
    }

    protected override (Var Expected, Var Sds) Expect(Recording recording, History history)
    {
        Var Of(Var byYear) => history.OfFishery(byYear, FisheryIn(history.Parts), Years);
        FleetView view = history.ViewOf(Fleet, Years);
        return (
            InUnit(history.Parts.Units, Of(history.Releases), Of(history.Landings), Of(history.F), view),
            StatedSds
        );
    }

    private int FisheryIn(ModelParts parts) =>
        parts.Fisheries.Index().First(each => each.Item.Name == Fleet).Index;

    private Var InUnit(Units units, Var releases, Var landings, Var f, FleetView view) =>
        unit switch
        {
            ReleaseUnit.Tonnes => units.Tonnes * releases,
            ReleaseUnit.Share => releases / (releases + landings),
            _ => units.Fish / 1000 * f * RowSums(view.Exposed * view.Selectivity * (1 - view.Kept))[..],
        };
}

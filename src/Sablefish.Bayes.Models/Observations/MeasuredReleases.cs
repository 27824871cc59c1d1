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
    protected override (Var Expected, Var Sds) Expect(Recording recording, History history)
    {
        int fishery = history.Parts.Fisheries.Index().First(each => each.Item.Name == Fleet).Index;
        Var Of(Var byYear) => history.OfFishery(byYear, fishery, Years);
        Units units = history.Parts.Units;
        FleetView view = history.ViewOf(Fleet, Years);
        Var expected = unit switch
        {
            ReleaseUnit.Tonnes => units.Tonnes * Of(history.Releases),
            ReleaseUnit.Share => Of(history.Releases) / (Of(history.Releases) + Of(history.Landings)),
            _ => units.Fish
                / 1000
                * Of(history.F)
                * RowSums(view.Exposed * view.Selectivity * (1 - view.Kept))[..],
        };
        return (expected, StatedSds);
    }
}

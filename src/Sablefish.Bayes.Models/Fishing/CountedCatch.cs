namespace Sablefish.Bayes.Models;

/// <summary>The number of fish that a fishery landed.</summary>
internal sealed class CountedCatch(string fleet, Series series, SeriesLikelihood likelihood, CatchUnits units)
    : ObservedSeries("catch", fleet, series, likelihood)
{
    public override IRecordedFit Record(Recording recording, History history)
    {
        int fishery = history.Parts.Fisheries.Index().First(each => each.Item.Name == Fleet).Index;
        return Score(recording, Log(history.OfFishery(history.Landed(units), fishery, Years)));
    }
}

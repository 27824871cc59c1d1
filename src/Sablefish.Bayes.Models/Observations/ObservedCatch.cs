namespace Sablefish.Bayes.Models;

/// <summary>The weight that a fishery landed, or that it released.</summary>
internal sealed class ObservedCatch(
    string fleet,
    Series series,
    SeriesLikelihood likelihood,
    bool ofReleases = false
) : ObservedSeries(ofReleases ? "release" : "catch", fleet, series, likelihood)
{
    public bool IsOfReleases { get; } = ofReleases;

    /// <summary>How many of the data's unit of weight make one of the model's.</summary>
    public double Scale { get; init; } = 1;

    public override IRecordedFit Record(Recording recording, History history)
    {
        int fishery = history.Parts.Fisheries.Index().First(each => each.Item.Name == Fleet).Index;
        Var expected = history.OfFishery(IsOfReleases ? history.Releases : history.Landings, fishery, Years);
        return Score(recording, Log(Scale * expected));
    }
}

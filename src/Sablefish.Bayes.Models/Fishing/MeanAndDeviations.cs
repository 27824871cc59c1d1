namespace Sablefish.Bayes.Models;

/// <summary>F is estimated as a typical rate, times the exponential of each year's deviation. A year that has none was not fished.</summary>
/// <param name="fisheries">In the order of the model's. Each parameter brings its own prior.</param>
internal sealed class MeanAndDeviations(IReadOnlyList<(Parameter Mean, Parameter Deviations)> fisheries)
    : FishingRates
{
    public override IEnumerable<Parameter> Parameters =>
        fisheries.SelectMany(fishery => (Parameter[])[fishery.Mean, fishery.Deviations]);

    public override FishingIn Record(Recording recording)
    {
        Frame frame = recording.Frame;
        string Column(int t, int fishery) => fisheries[fishery].Deviations.ColumnOf(frame.FirstYear + t);
        Var deviations = recording.Gather(
            frame.Years,
            fisheries.Count,
            Column,
            absent: double.NegativeInfinity
        );
        Var means = Stack(fisheries.Select(fishery => recording.Value(fishery.Mean)))[..];
        Var f = means * Exp(deviations);
        return (t, _, _) => f.Row(t);
    }
}

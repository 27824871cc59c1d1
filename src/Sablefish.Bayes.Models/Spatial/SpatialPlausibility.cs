using static System.FormattableString;

namespace Sablefish.Bayes.Models.Spatial;

/// <summary>Refuses settings that would silently distort what the data say.</summary>
internal static class SpatialPlausibility
{
    // In standard deviations.
    private const double Reach = 3;

    public static void Check(SpatialSettings settings, SpatialData data)
    {
        CheckLengthBins(settings, data);
        foreach (IGrouping<int, SpatialIndex> index in data.Indices.GroupBy(value => value.Fleet))
            CheckScale(settings, data, data.Fleets[index.Key], [.. index]);
    }

    // Longer fish would all take the weight and the selectivity of the last bin.
    private static void CheckLengthBins(SpatialSettings settings, SpatialData data)
    {
        double Longest(GrowthCurve curve) =>
            curve.Grown(curve.LengthAtAge1, settings.PlusAge) + Reach * curve.Sd;
        GrowthCurve largest = data.Growth.MaxBy(Longest)!;
        double needed = Math.Ceiling(Longest(largest));
        if (settings.LengthBins < needed)
            throw new InvalidModelException(
                Invariant(
                    $"length_bins end at {settings.LengthBins} cm, but fish of {data.Stocks[largest.Stock].Name} reach {needed}. Set length_bins = {needed}."
                )
            );
    }

    // The prior on q would pull the biomass towards an index that is in other units.
    private static void CheckScale(
        SpatialSettings settings,
        SpatialData data,
        SpatialFleet fleet,
        SpatialIndex[] index
    )
    {
        if (
            settings.Fixed.ContainsKey($"log_q_{fleet.Name}")
            || settings.Priors.ContainsKey($"q_{fleet.Name}")
        )
            return;
        double guess = fleet.Areas.Sum(area => data.Areas[area].UnfishedGuess);
        double implied = index.Average(value => Math.Log(value.Value / guess));

        // Depletion and selectivity also part the biomass that an index sees from the guess.
        const double SdOfShareSeen = 1;
        double variance =
            Math.Pow(settings.LogQ.Sd, 2) + Math.Pow(settings.LogR0Sd, 2) + Math.Pow(SdOfShareSeen, 2);
        if (Math.Abs(implied - settings.LogQ.Mean) > Reach * Math.Sqrt(variance))
            throw new InvalidModelException(
                Invariant(
                    $"the index of {fleet.Name} is {Math.Exp(implied):G2} times the s0_guess_t of its areas, but priors.log_q expects about {Math.Exp(settings.LogQ.Mean):G2}. "
                ) + "Rescale the index to tonnes, or widen that prior."
            );
    }
}

namespace Sablefish.Bayes.Models;

/// <summary>How fishing is divided among the fisheries.</summary>
/// <param name="Values">By fishery. They sum to 1.</param>
/// <param name="AreOfF">Whether they are shares of F, and not of the landings.</param>
internal sealed record FleetShares(double[] Values, bool AreOfF = false)
{
    /// <summary>With no years, or no landings in them, each fishery has its usual share.</summary>
    public static FleetShares OfLandings(IReadOnlyList<Fleet> fisheries, YearWindow? years, Frame frame)
    {
        int[] places = years?.PlacesIn(frame) ?? [];
        double[] landed = [.. fisheries.Select(fishery => places.Sum(t => fishery.Landings![t]))];
        return new(landed.Sum() > 0 ? Of(landed) : [.. fisheries.Select(fishery => fishery.Share)]);
    }

    /// <summary>Each one over their sum.</summary>
    public static double[] Of(IReadOnlyList<double> amounts)
    {
        double total = amounts.Sum();
        return [.. amounts.Select(amount => amount / total)];
    }
}

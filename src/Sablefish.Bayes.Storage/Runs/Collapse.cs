using System.Globalization;
using Sablefish.Bayes.Storage.Review;
using static System.FormattableString;

namespace Sablefish.Bayes.Storage.Runs;

/// <summary>A fit can converge on a stock that is all but gone. Only people can tell whether that is true, so they must be told.</summary>
internal static class Collapse
{
    private const double Threshold = 0.1;

    /// <summary>One warning that names each fit whose stock has collapsed, or none.</summary>
    public static IEnumerable<string> Caveats(IEnumerable<(string Name, FitRecord Record)> fits)
    {
        string[] collapsed =
        [
            .. fits.Select(fit => (fit.Name, Depletion: LastDepletion(fit.Record)))
                .Where(fit => fit.Depletion < Threshold)
                .Select(fit => Invariant($"{100 * fit.Depletion:F0}% in {fit.Name}")),
        ];
        if (collapsed.Length == 0)
            yield break;
        yield return $"COLLAPSED: spawning biomass, as a share of unfished, ends at {string.Join(", ", collapsed)}. "
            + "Check that this is true of the stock, and not only of the fit.";
    }

    public static IEnumerable<string> Caveats(IEnumerable<PublishedFit> fits) =>
        Caveats(fits.Select(fit => (fit.Name, fit.Record)));

    // The first year stands in for the unfished level in a family that has no B0.
    private static double LastDepletion(FitRecord fit) =>
        fit.Estimates.Where(IsYearlyBiomass).ToArray() is [var first, .., var last]
            ? last.Value
                / (fit.Estimates.FirstOrDefault(estimate => estimate.Quantity == "B0") ?? first).Value
            : double.NaN;

    private static bool IsYearlyBiomass(Estimate estimate) =>
        estimate.Quantity.StartsWith($"{ReviewRules.Biomass}_", StringComparison.Ordinal)
        && int.TryParse(
            estimate.Quantity.AsSpan(ReviewRules.Biomass.Length + 1),
            CultureInfo.InvariantCulture,
            out _
        );
}

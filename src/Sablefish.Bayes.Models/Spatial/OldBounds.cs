using System.Text.RegularExpressions;

namespace Sablefish.Bayes.Models.Spatial;

/// <summary>Runs of release 0.1 hold the bound of a search where Fmsy or Fcrash lay beyond it, and the yield and biomass there.</summary>
internal static partial class OldBounds
{
    /// <summary>Whether a stored quantity is such a value, given the others that were stored with it.</summary>
    public static bool Stopped(string quantity, Func<string, double?> stored)
    {
        if (ReferencePoint().Match(quantity) is not { Success: true } match)
            return false;
        string region = match.Groups["region"].Value;
        string rate = quantity.Contains("Fcrash", StringComparison.Ordinal) ? "Fcrash" : "Fmsy" + region;
        return stored(rate)
            == (region.Length > 0 ? SpatialReferencePoints.EvenRegionalF : SpatialReferencePoints.EvenRangeF);
    }

    [GeneratedRegex(@"^(P\()?(MSY|Smsy|Fmsy|Fcrash)(?<region>_region_.+?)?( at bound\))?$")]
    private static partial Regex ReferencePoint();
}

namespace Sablefish.Bayes.Models;

/// <summary>The weight that fishing kills: the landings, and the released fish that die.</summary>
internal static class DeadCatch
{
    /// <summary>By fishery.</summary>
    public static Var Of(ModelParts parts, FishedYear year)
    {
        double[] dying = [.. parts.Fisheries.Select(fishery => fishery.ReleaseMortality)];
        return year.Landings + year.Releases * dying;
    }
}

namespace Sablefish.Bayes.Models;

/// <summary>The weight that fishing kills: the landings, and the released fish that die.</summary>
internal static class DeadCatch
{
    /// <summary>By fishery.</summary>
    public static Var Of(YearRates rates, FishedYear year) => year.F * rates.Killable(year.Removed.Exposed);
}

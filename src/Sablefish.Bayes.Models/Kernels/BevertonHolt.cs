namespace Sablefish.Bayes.Models.Kernels;

/// <summary>
/// Beverton-Holt recruitment in steepness form (Mace and Doonan 1988): R = 4 h R0 B / (B0 (1 - h) + (5 h - 1) B).
/// Steepness h is the share of unfished recruitment R0 left at 20% of unfished spawning biomass B0.
/// </summary>
internal readonly struct BevertonHolt(Var steepness, Var unfishedRecruits, Var unfishedBiomass)
{
    private readonly Var ceiling = 4 * steepness * unfishedRecruits / (5 * steepness - 1);
    private readonly Var halfSaturation = unfishedBiomass * (1 - steepness) / (5 * steepness - 1);

    public Var Recruits(Var spawningBiomass) =>
        ceiling * spawningBiomass / (halfSaturation + spawningBiomass);

    /// <summary>The recruitment that replaces itself. It is 0 or less where the stock is lost.</summary>
    public Var EquilibriumRecruits(Var spawningPerRecruit) => ceiling - halfSaturation / spawningPerRecruit;
}

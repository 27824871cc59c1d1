namespace Sablefish.Bayes.Models;

/// <summary>Spawning biomass per recruit, were one year's rates to hold for ever.</summary>
internal static class SpawningPotential
{
    public static Var PerRecruit(YearEquations equations, YearRates rates, Var z) =>
        equations.SpawningBiomass(rates, equations.Cohorts.PerRecruit(z), z);

    /// <summary>The spawning potential ratio, SPR: the share of it that a year's fishing leaves.</summary>
    public static Var Ratio(YearEquations equations, YearRates rates, FishedYear year) =>
        PerRecruit(equations, rates, year.Removed.Z) / PerRecruit(equations, rates, rates.M);
}

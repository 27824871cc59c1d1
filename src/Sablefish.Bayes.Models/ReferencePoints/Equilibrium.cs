namespace Sablefish.Bayes.Models;

/// <summary>The stock at a constant fishing mortality.</summary>
/// <param name="Yield">Landings, unless the model counts the dead catch.</param>
/// <param name="SpawningBiomass">Like the yield, it is negative past the F that loses the stock.</param>
/// <param name="HarvestRate">Landings over exploitable biomass.</param>
/// <param name="F">By fishery.</param>
internal sealed record Equilibrium(double Yield, double SpawningBiomass, double HarvestRate, double[] F)
{
    public double SpawningPerRecruit { get; init; }

    /// <summary>The F of the most heavily fished age, summed over the fisheries.</summary>
    public double Effort { get; init; }

    /// <summary>In the model's own <see cref="FMeasure"/>.</summary>
    public double ReportedF { get; init; }

    public static Equilibrium Undefined(int fisheries) =>
        new(double.NaN, double.NaN, double.NaN, [.. Enumerable.Repeat(double.NaN, fisheries)])
        {
            SpawningPerRecruit = double.NaN,
            Effort = double.NaN,
            ReportedF = double.NaN,
        };
}

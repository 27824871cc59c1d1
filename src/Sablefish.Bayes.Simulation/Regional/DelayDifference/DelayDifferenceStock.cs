using MathNet.Numerics.RootFinding;

namespace Sablefish.Bayes.Simulation.Regional.DelayDifference;

/// <summary>The fixed biology of one stock of the delay-difference model, and its equilibria without movement.</summary>
/// <param name="Survival">The share that outlives a year's natural mortality.</param>
/// <param name="Steepness">Of the Beverton-Holt curve.</param>
/// <param name="RecruitWeight">Kilograms.</param>
/// <param name="Alpha">A fish of weight w weighs Alpha + Rho w a year later.</param>
/// <param name="Rho">The slope of that line.</param>
internal sealed record DelayDifferenceStock(
    double Survival,
    double Steepness,
    double RecruitWeight,
    double Alpha,
    double Rho
)
{
    /// <summary>From the plain means of its areas. The line of growth passes through the recruits' next weight and the oldest.</summary>
    public static DelayDifferenceStock Of(IReadOnlyList<KnownArea> areas, int recruitAge)
    {
        double Weight(Index age) => areas.Average(area => area.FemaleWeights[age]);
        double rho = (Weight(^1) - Weight(recruitAge + 1)) / (Weight(^1) - Weight(recruitAge));
        return new(
            Math.Exp(-areas.Average(area => area.M)),
            areas.Average(area => area.Steepness),
            Weight(recruitAge),
            Weight(^1) * (1 - rho),
            rho
        );
    }

    public double BiomassPerRecruit(double harvestRate)
    {
        double s = Survival * (1 - harvestRate);
        return (RecruitWeight + s * Alpha / (1 - s)) / (1 - s * Rho);
    }

    /// <summary>For one unfished recruit.</summary>
    public double EquilibriumBiomass(double harvestRate) =>
        Math.Max(
            0,
            (4 * Steepness * BiomassPerRecruit(harvestRate) - (1 - Steepness) * BiomassPerRecruit(0))
                / (5 * Steepness - 1)
        );

    /// <summary>The rate that leaves this share of the unfished biomass per recruit, or NaN if the recruits alone weigh more.</summary>
    public double RateLeaving(double share)
    {
        double target = share * BiomassPerRecruit(0);
        return BiomassPerRecruit(1) > target
            ? double.NaN
            : Brent.FindRoot(rate => BiomassPerRecruit(rate) - target, 0, 1, accuracy: 1e-12);
    }

    /// <summary>
    /// Yield is flat beyond a collapse and may rise again towards a rate of 1, so a grid finds the peak before it is refined.
    /// </summary>
    public double RateAtMsy()
    {
        const int Steps = 10,
            Passes = 8;
        (double best, double spacing) = (0.5, 0.5 / Steps);
        for (int pass = 0; pass < Passes; pass++, spacing /= Steps)
        {
            best = Enumerable
                .Range(-Steps, 2 * Steps + 1)
                .Select(i => Math.Clamp(best + i * spacing, 0, 1))
                .MaxBy(rate => rate * EquilibriumBiomass(rate));
        }
        return best;
    }
}

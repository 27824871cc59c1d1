namespace Sablefish.Bayes.Models;

/// <summary>What the fish are like, by age and sex.</summary>
/// <param name="Mortality">Natural mortality, per year.</param>
/// <param name="Weight">Of a fish in the stock.</param>
/// <param name="Fecundity">Spawning biomass for each fish, which is 0 for males.</param>
internal sealed record Biology(Schedule Mortality, Schedule Weight, Schedule Fecundity) : IPart
{
    /// <summary>The fraction of the year gone when the fish spawn.</summary>
    public double SpawningTime { get; init; }

    /// <summary>Null for a model that knows no lengths.</summary>
    public LengthAtAge? Lengths { get; init; }

    /// <summary>The share mature, for those who read a stock's state. The model itself uses <see cref="Fecundity"/>.</summary>
    public double[]? Maturity { get; init; }

    /// <summary>For those readers too, in place of the mean of <see cref="Lengths"/> where that is not known beforehand.</summary>
    public Schedule? MeanLength { get; init; }

    /// <summary>Likewise, in place of <see cref="Maturity"/>.</summary>
    public Schedule? MatureShare { get; init; }

    public IEnumerable<Parameter> Parameters =>
        [.. Mortality.Parameters, .. Weight.Parameters, .. Fecundity.Parameters];
}

/// <summary>The lengths of the fish, in cm.</summary>
/// <param name="Mean">By age and sex.</param>
/// <param name="Midpoints">Of the steps of a grid.</param>
/// <param name="Key">For each age and sex, the share in each step.</param>
internal sealed record LengthAtAge(double[] Mean, double[] Midpoints, double[][] Key);

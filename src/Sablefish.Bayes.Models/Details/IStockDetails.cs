namespace Sablefish.Bayes.Models;

/// <summary>One property of the fish, by age.</summary>
/// <param name="Quantity">With its unit, such as "Weight (kg)".</param>
/// <param name="Of">Which fish, such as "female". Empty for all.</param>
/// <param name="Ages">In rising order.</param>
/// <param name="Values">One for each age.</param>
internal sealed record AgeCurve(string Quantity, string Of, double[] Ages, double[] Values);

/// <summary>Values by year, from the model's first, and then by age.</summary>
internal sealed record AgeTable(string Of, double[] Ages, double[][] Values);

/// <summary>Tonnes by year, split into the fish that a fishery would keep and those that it would release.</summary>
internal sealed record LegalBiomass(string Fishery, double[] Legal, double[] Sublegal);

/// <summary>Tonnes a year in equilibrium, at rising harvest rates. The released fish may live or die.</summary>
internal sealed record LegalYield(double[] HarvestRate, double[] Landed, double[] Released);

/// <summary>A fleet's mean sample of ages as they were read, and with each fish put back among the true ages that it may have.</summary>
internal sealed record CorrectedAges(
    string Fleet,
    double[] ReadAges,
    double[] Read,
    double[] TrueAges,
    double[] Corrected
);

/// <summary>What a review shows of a model beyond <see cref="IStockDescription"/>, for one thread. A model leaves out what it does not have.</summary>
internal interface IStockDetails
{
    /// <summary>In the last year.</summary>
    IReadOnlyList<AgeCurve> Biology(double[] point);

    /// <summary>Millions of each sex at the start of each year.</summary>
    IReadOnlyList<AgeTable> Numbers(double[] point);

    /// <summary>Of each fleet and sex whose selectivity changes over the years.</summary>
    IReadOnlyList<AgeTable> ChangingSelectivity(double[] point) => [];

    /// <summary>By year, the fishing mortality of the most heavily fished age and sex, over all fleets.</summary>
    double[]? ApicalF(double[] point) => null;

    LegalBiomass? Biomass(double[] point) => null;

    LegalYield? Yield(double[] point) => null;

    /// <summary>By year, the further tonnes that would have been landed had no released fish died.</summary>
    double[]? LostLandings(double[] point) => null;

    /// <summary>Of each fleet whose ages are misread.</summary>
    IReadOnlyList<CorrectedAges> AgeReading(double[] point) => [];
}

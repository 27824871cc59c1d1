using Sablefish.Bayes.Models;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Storage.Runs;

namespace Sablefish.Bayes.Status;

/// <summary>One model's estimates from its draws.</summary>
internal static class PosteriorEstimates
{
    public static Estimate[] Of(IEnumerable<Quantity> quantities, Draws draws, Diagnosis diagnosis)
    {
        Dictionary<string, VariableSummary> summaries = diagnosis.Variables.ToDictionary();
        return [.. quantities.Select(quantity => Of(quantity, draws, summaries[quantity.Name]))];
    }

    public static Estimate Of(Quantity quantity, Draws draws, VariableSummary summary)
    {
        var estimate = new Estimate(quantity.Name, quantity.Kind, quantity.Unit, summary.Q50);
        if (quantity.Kind == QuantityKind.Probability)
            return estimate with
            {
                Value = summary.Mean,
                Mcse = ErrorOfShare(draws[quantity.Name], draws.Chains),
            };

        double[] tails = Convergence.Quantiles(draws[quantity.Name], draws.Chains, 0.025, 0.975);
        return estimate with
        {
            Sd = summary.Sd,
            Mcse = summary.Sd == 0 ? 0 : summary.McseQ50,
            Q025 = tails[0],
            Q975 = tails[1],
        };
    }

    /// <summary>The Monte Carlo error of the mean of a 0/1 variable. Draws that all agree show none.</summary>
    public static double ErrorOfShare(ReadOnlySpan<double> indicator, int chains)
    {
        (double least, double greatest) = Moments.Range(indicator);
        if (least == greatest)
            return 0;
        // The only dissenting draw can be the middle one of an odd chain, which the effective sample size leaves out.
        double error = Convergence.McseOfMean(indicator, chains);
        return double.IsNaN(error) && indicator.Length >= 6 * chains
            ? Math.Sqrt(Moments.Variance(indicator) / indicator.Length)
            : error;
    }
}

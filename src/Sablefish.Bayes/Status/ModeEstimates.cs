using Sablefish.Bayes.Models;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Storage.Runs;

namespace Sablefish.Bayes.Status;

/// <summary>One model's estimates at its mode, with delta-method standard errors. A mode says nothing of probabilities.</summary>
internal static class ModeEstimates
{
    // In standard errors: small enough to be linear, and far above the tolerance to which reference points are solved.
    private const double Step = 0.01;

    public static IReadOnlyList<Estimate> Of(
        SamplingTarget target,
        IReadOnlyList<Quantity> quantities,
        Mode mode
    )
    {
        DeriveQuantities derive = target.CreateDerivation();
        double[] values = new double[quantities.Count];
        derive(mode.Point, values);
        double[]? variances = mode is { Converged: true, CovarianceFactor: { } factor }
            ? Variances(derive, quantities.Count, mode.Point, factor.Transpose().ToRows())
            : null;
        return
        [
            .. quantities
                .Select(
                    (q, i) =>
                        new Estimate(q.Name, q.Kind, q.Unit, values[i])
                        {
                            Sd = variances is null ? null : Math.Sqrt(variances[i]),
                        }
                )
                .Where(estimate => estimate.Kind != QuantityKind.Probability),
        ];
    }

    /// <summary>With covariance L L', a quantity's variance is the sum of its squared slopes along the columns of L.</summary>
    private static double[] Variances(DeriveQuantities derive, int count, double[] mode, double[][] columns)
    {
        double[] above = new double[count],
            below = new double[count],
            variances = new double[count];
        foreach (double[] direction in columns)
        {
            double[] Moved(double step) => [.. mode.Zip(direction, (centre, slope) => centre + step * slope)];
            derive(Moved(Step), above);
            derive(Moved(-Step), below);
            for (int i = 0; i < count; i++)
                variances[i] += Math.Pow((above[i] - below[i]) / (2 * Step), 2);
        }
        return variances;
    }
}

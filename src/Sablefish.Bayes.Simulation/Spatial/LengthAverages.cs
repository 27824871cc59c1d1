using Sablefish.Bayes.Models.Spatial;
using Sablefish.Bayes.Sampling.Algebra;

namespace Sablefish.Bayes.Simulation.Spatial;

/// <summary>A smooth function of a cohort's mean length, by cubic interpolation in an even grid that starts one step below 0.</summary>
internal sealed class LengthTable(double spacing, double[] values)
{
    public double At(double length)
    {
        double place = length / spacing + 1;
        int i = Math.Clamp((int)place, 1, values.Length - 3);
        double x = place - i;
        return x * (x - 1) * ((x + 1) * values[i + 2] - (x - 2) * values[i - 1]) / 6
            + (x + 1) * (x - 2) * ((x - 1) * values[i] - x * values[i + 1]) / 2;
    }
}

/// <summary>
/// Averages over the length bins, as functions of the mean length. When lengths are a state, summing over the bins afresh would
/// cost a hundred times the rest of a year. The tables agree with those sums to about 1e-8, and all threads share them.
/// </summary>
internal sealed class LengthAverages
{
    private const int StepsPerSd = 32,
        MostSteps = 20_000;

    private readonly Dictionary<GrowthCurve, (double Spacing, double[][] Shares)> grids = [];
    private readonly Dictionary<GrowthCurve, LengthTable> weights = [];

    public LengthAverages(SpatialLayout layout)
    {
        // No mean length can pass the largest asymptote.
        double longest = layout.Data.Growth.Max(curve => Math.Max(curve.Linf, curve.LengthAtAge1));
        foreach (GrowthCurve curve in layout.Data.Growth)
        {
            double spacing = Math.Max(curve.Sd / StepsPerSd, longest / MostSteps);
            grids[curve] = (
                spacing,
                [
                    .. Enumerable
                        .Range(-1, (int)(longest / spacing) + 4)
                        .Select(i => layout.Biology.LengthShares(i * spacing, curve.Sd)),
                ]
            );
            SpatialStock stock = layout.Data.Stocks[curve.Stock];
            weights[curve] = Of(
                curve,
                [
                    .. layout.Biology.Midpoints.Select(length =>
                        stock.WeightAlpha * Math.Pow(length, stock.WeightBeta)
                    ),
                ]
            );
        }
    }

    public LengthTable Weight(GrowthCurve curve) => weights[curve];

    /// <summary>The average of some values by bin, when lengths spread as they do under this curve.</summary>
    public LengthTable Of(GrowthCurve curve, double[] byBin) =>
        new(
            grids[curve].Spacing,
            Array.ConvertAll(grids[curve].Shares, shares => Vectors.Dot(shares, byBin))
        );
}

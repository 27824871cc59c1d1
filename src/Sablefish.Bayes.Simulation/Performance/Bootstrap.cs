using MathNet.Numerics.Statistics;
using Sablefish.Bayes.Sampling;

namespace Sablefish.Bayes.Simulation.Performance;

/// <summary>
/// Resamples of the replicates. Whole replicates are drawn, since the years of one are not independent, and the same
/// resamples serve every model and procedure, since those share random numbers. Resample 0 is the sample itself.
/// </summary>
internal sealed class Bootstrap
{
    public const int Resamples = 400;

    // How often each resample holds each replicate.
    private readonly int[][] counts;

    public Bootstrap(long seed, int replicates)
    {
        var random = new RandomStream(seed, "closed loop", "bootstrap");
        counts = [.. Enumerable.Range(0, Resamples + 1).Select(_ => new int[replicates])];
        Array.Fill(counts[0], 1);
        foreach (int[] resample in counts.Skip(1))
            for (int i = 0; i < replicates; i++)
                resample[random.Below(replicates)]++;
    }

    public int Replicates => counts[0].Length;

    /// <summary>The summary of one value for each replicate, in every resample; NaN where no replicate has a value.</summary>
    public double[] Summarise(double[] values, Reduction reduction)
    {
        int[] order =
        [
            .. Enumerable
                .Range(0, values.Length)
                .Where(i => !double.IsNaN(values[i]))
                .OrderBy(i => values[i]),
        ];
        return
        [
            .. counts.Select(
                (resample, r) =>
                    r > 0 && reduction == Reduction.Greatest
                        ? double.NaN
                        : Summarise(values, order, resample, reduction)
            ),
        ];
    }

    /// <summary>The standard deviation over the resamples that have a value. One replicate gives none.</summary>
    public double Error(IEnumerable<double> summaries) =>
        Replicates < 2 ? double.NaN : summaries.Skip(1).Where(double.IsFinite).StandardDeviation();

    private static double Summarise(double[] values, int[] order, int[] resample, Reduction reduction)
    {
        int size = 0;
        double sum = 0;
        foreach (int i in order)
        {
            size += resample[i];
            sum += resample[i] * values[i];
        }
        if (reduction is Reduction.Mean or Reduction.Total)
            return reduction == Reduction.Mean ? sum / size : sum;

        // R's type 7.
        double place =
            (size - 1)
            * reduction switch
            {
                Reduction.Q05 => 0.05,
                Reduction.Median => 0.5,
                Reduction.Q95 => 0.95,
                _ => 1,
            };
        int passed = 0;
        double lower = double.NaN;
        foreach (int i in order)
        {
            passed += resample[i];
            if (double.IsNaN(lower) && passed > Math.Floor(place))
                lower = values[i];
            if (passed > Math.Ceiling(place))
                return lower == values[i] ? lower : (1 - place % 1) * lower + place % 1 * values[i];
        }
        return double.NaN;
    }
}

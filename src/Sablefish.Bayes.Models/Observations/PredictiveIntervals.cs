namespace Sablefish.Bayes.Models;

/// <summary>
/// Central 95% intervals for a new observation, from the mean and variance of its predictive distribution on the scale of its
/// residual. Quantiles of simulated observations would need thousands of draws to be as smooth.
/// </summary>
internal sealed record PredictiveIntervals(double[] Lower, double[] Upper)
{
    private const double Z = 1.959964;

    public bool Holds(int place, double value) => value >= Lower[place] && value <= Upper[place];

    public static PredictiveIntervals Of(
        IReadOnlyList<Observation> observations,
        IEnumerable<FittedValues> draws
    )
    {
        Observation[] all = [.. observations];
        List<(int Start, int End)> samples = Samples(all);
        double[] sums = new double[all.Length],
            squares = new double[all.Length],
            totals = new double[all.Length];
        int count = 0;
        foreach (FittedValues draw in draws)
        {
            count++;
            foreach ((int start, int end) in samples)
                Add(all[start].Scatter, draw, start, end, sums, squares, totals);
        }

        double[] lower = new double[all.Length],
            upper = new double[all.Length];
        for (int i = 0; i < all.Length; i++)
        {
            double mean = sums[i] / count,
                reach = Z * Math.Sqrt(Math.Max(squares[i] / count - mean * mean, 0));
            (lower[i], upper[i]) = all[i].Scatter switch
            {
                Scatter.LogNormal => (Math.Exp(mean - reach), Math.Exp(mean + reach)),
                Scatter.LogisticNormal => (
                    totals[i] / (1 + Math.Exp(reach - mean)),
                    totals[i] / (1 + Math.Exp(-reach - mean))
                ),
                _ => all[i].IsComposition
                    ? (Math.Max(mean - reach, 0), Math.Min(mean + reach, 1))
                    : (mean - reach, mean + reach),
            };
        }
        return new(lower, upper);
    }

    private static void Add(
        Scatter scatter,
        FittedValues draw,
        int start,
        int end,
        double[] sums,
        double[] squares,
        double[] totals
    )
    {
        double total = 0,
            totalOfSquares = 0;
        for (int i = start; i < end; i++)
            (total, totalOfSquares) = (
                total + draw.Expected[i],
                totalOfSquares + draw.Expected[i] * draw.Expected[i]
            );
        for (int i = start; i < end; i++)
        {
            double mean = draw.Expected[i],
                variance = draw.Sd[i] * draw.Sd[i];
            if (scatter == Scatter.LogNormal)
                mean = Math.Log(mean);
            if (scatter == Scatter.LogisticNormal)
            {
                // A bin's log odds against the sum of the others, which is taken as log-normal with its exact mean and variance (Fenton 1960).
                double others = total - mean,
                    concentration = Math.Clamp((totalOfSquares - mean * mean) / (others * others), 0, 1);
                double varianceOfOthers = Math.Log(1 + (Math.Exp(variance) - 1) * concentration);
                (mean, variance) = (
                    Math.Log(mean / others) - (variance - varianceOfOthers) / 2,
                    variance + varianceOfOthers
                );
            }
            (sums[i], squares[i], totals[i]) = (sums[i] + mean, squares[i] + mean * mean + variance, total);
        }
    }

    /// <summary>The stretches that are one composition sample, or one lone observation.</summary>
    private static List<(int Start, int End)> Samples(Observation[] all)
    {
        static bool Together(Observation a, Observation b) => a.IsComposition && a.SampleKey == b.SampleKey;

        List<(int, int)> samples = [];
        for (int start = 0, end = 1; end <= all.Length; end++)
        {
            if (end < all.Length && Together(all[start], all[end]))
                continue;
            samples.Add((start, end));
            start = end;
        }
        return samples;
    }
}

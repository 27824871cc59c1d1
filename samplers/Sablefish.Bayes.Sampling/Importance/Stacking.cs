namespace Sablefish.Bayes.Sampling.Importance;

/// <summary>The mixture of models that best predicts left-out observations (Yao et al. 2018).</summary>
internal static class Stacking
{
    private const int MaxIterations = 20_000;
    private const double Tolerance = 1e-8;

    /// <summary>Maximises Σᵢ ln Σₘ wₘ exp(elpdₘᵢ) over weights that sum to 1, given each model's pointwise elpd.</summary>
    public static double[] Weights(IReadOnlyList<double[]> elpd)
    {
        double[][] densities =
        [
            .. Enumerable
                .Range(0, elpd[0].Length)
                .Select(i => LogSums.Shares([.. elpd.Select(model => model[i])])),
        ];
        double[] weights = [.. elpd.Select(_ => 1.0 / elpd.Count)],
            slopes = new double[elpd.Count];
        for (int iteration = 0; iteration < MaxIterations; iteration++)
        {
            Array.Clear(slopes);
            foreach (double[] density in densities)
            {
                double mixture = 0;
                for (int m = 0; m < weights.Length; m++)
                    mixture += weights[m] * density[m];
                double scale = 1 / (mixture * densities.Length);
                for (int m = 0; m < weights.Length; m++)
                    slopes[m] += density[m] * scale;
            }
            // A weight on its way to 0 stops short of the subnormal numbers, whose arithmetic is slow.
            for (int m = 0; m < weights.Length; m++)
                weights[m] = Math.Max(weights[m] * slopes[m], 1e-100);

            // The mean score is concave, so its steepest slope less 1 bounds what is left to gain.
            if (!(slopes.Max() - 1 > Tolerance))
                break;
        }
        return weights;
    }
}

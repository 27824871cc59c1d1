using MathNet.Numerics.RootFinding;

namespace Sablefish.Bayes.Sampling.Importance;

/// <summary>The mixture of models that best predicts left-out observations (Yao et al. 2018).</summary>
internal static class Stacking
{
    private const int MaxIterations = 20_000;
    private const double Tolerance = 1e-11;

    /// <summary>Maximises Σᵢ ln Σₘ wₘ exp(elpdₘᵢ) over weights that sum to 1, given each model's pointwise elpd. NaN if that fails.</summary>
    public static double[] Weights(IReadOnlyList<double[]> elpd)
    {
        double[][] densities =
        [
            .. Enumerable
                .Range(0, elpd[0].Length)
                .Select(i => LogSums.Shares([.. elpd.Select(model => model[i])])),
        ];
        double[] weights = [.. elpd.Select(_ => 1.0 / elpd.Count)];
        int[] models = [.. Enumerable.Range(0, elpd.Count)];

        // Each step moves weight from the least useful model to the most, as far as that gains. Unlike the EM algorithm, this
        // does not crawl where the models predict almost alike.
        for (int iteration = 0; iteration < MaxIterations; iteration++)
        {
            double[] mixtures = [.. densities.Select(density => models.Sum(m => weights[m] * density[m]))];
            double[] slopes =
            [
                .. models.Select(m =>
                    densities.Zip(mixtures, (density, mixture) => density[m] / mixture).Average()
                ),
            ];
            int best = models.MaxBy(m => slopes[m]);
            int worst = models.Where(m => weights[m] > 0).MinBy(m => slopes[m]);
            if (slopes[best] - slopes[worst] < Tolerance)
                return weights;

            double SlopeAfter(double moved) =>
                densities
                    .Zip(mixtures, (density, mixture) =>
                        (density[best] - density[worst])
                        / Math.Max(mixture + moved * (density[best] - density[worst]), 1e-300)
                    )
                    .Average();
            double step = weights[worst];
            if (SlopeAfter(step) < 0)
                Bisection.TryFindRoot(SlopeAfter, 0, weights[worst], Tolerance / 100, 60, out step);
            weights[best] += step;
            weights[worst] -= step;
        }
        return [.. weights.Select(_ => double.NaN)];
    }
}

using Sablefish.Bayes.Autodiff;
using Sablefish.Bayes.Sampling.Algebra;
using static Sablefish.Bayes.Autodiff.Functions;

namespace Sablefish.Bayes.Sampling.Tests;

/// <summary>Densities whose answers are known, and comparisons in Monte Carlo errors.</summary>
internal static class Targets
{
    public static ILogDensity Density(int dimension, Func<Var, Var> logDensity) =>
        new RecordedDensity(Tape.Record(dimension, logDensity));

    public static SamplingTarget Target(int dimension, Func<Var, Var> logDensity) =>
        new(
            "test",
            () => Density(dimension, logDensity),
            new double[dimension],
            [.. Enumerable.Range(1, dimension).Select(i => $"x{i}")]
        );

    public static Var StandardNormal(Var x) => -0.5 * SumOfSquares(x);

    /// <summary>The logarithm of a Gamma(2, 1) variable in each coordinate: skewed, with one light tail and one heavy.</summary>
    public static Var LogGammaOfShapeTwo(Var x) => Sum(2 * x - Exp(x));

    /// <summary>The factor of a normal whose neighbours correlate at 0.9, and whose sds run from 1e-4 to 1e4.</summary>
    public static Matrix CorrelatedFactor(int dimension)
    {
        var factor = new Matrix(dimension, dimension);
        for (int i = 0; i < dimension; i++)
        {
            for (int j = 0; j <= i; j++)
                factor[i, j] =
                    Scale(i, dimension) * Math.Pow(0.9, i - j) * (j == 0 ? 1 : Math.Sqrt(1 - 0.81));
        }

        return factor;
    }

    public static double Scale(int i, int dimension) => Math.Pow(10, -4 + 8.0 * i / (dimension - 1));

    /// <summary>That normal, written as an autoregression and so without the factor.</summary>
    public static Var CorrelatedNormal(Var x)
    {
        Var z = x / Enumerable.Range(0, x.Length).Select(i => Scale(i, x.Length)).ToArray();
        return -0.5 * (Square(z[0]) + SumOfSquares(z[1..] - 0.9 * z[..^1]) / (1 - 0.81));
    }

    public static Task<FitResult> Sample(
        SamplingTarget target,
        SamplerOptions options,
        int threads = 2,
        ICheckpointStore? store = null
    ) => Fit.RunAsync(target, options, new(threads, default), checkpoints: store);

    public static void Near(double expected, double actual, double error, string what) =>
        Assert.True(
            Math.Abs(actual - expected) <= 4 * error,
            $"{what}: {actual} is {(actual - expected) / error:F1} errors from {expected}"
        );

    public static void HasMoments(ReadOnlySpan<double> draws, double mean, double sd, string what)
    {
        var summary = Convergence.Summarise(draws, 4);
        Near(mean, summary.Mean, summary.McseMean, $"mean of {what}");
        Near(sd, summary.Sd, summary.McseSd, $"sd of {what}");
    }
}

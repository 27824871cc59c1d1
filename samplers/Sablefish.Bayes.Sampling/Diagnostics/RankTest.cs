using System.Collections.Concurrent;
using MathNet.Numerics.Distributions;

namespace Sablefish.Bayes.Sampling;

/// <summary>
/// Whether the ranks of true values among posterior draws are uniform, by Neyman's smooth test: a χ² of the first four
/// Legendre components. A slope or a bowl, which is what a wrong posterior gives, shows in far fewer fits than with bins.
/// </summary>
/// <param name="PValue">The chance of ranks so uneven if the posterior is right.</param>
/// <param name="Slope">A standard normal deviate, positive when the true values lie above the draws.</param>
/// <param name="Bowl">A standard normal deviate, positive when they lie in the tails too often.</param>
internal readonly record struct RankTest(double PValue, double Slope, double Bowl)
{
    // With fewer fits the χ² tail is far too thin, and would fail a right posterior. The tail is then found by simulation.
    private const int FitsForChiSquared = 100,
        Simulations = 500_000,
        Degrees = 4;
    private static readonly ConcurrentDictionary<(int Fits, int Draws), Lazy<double[]>> Simulated = new();

    /// <summary>What the larger of the two components means.</summary>
    public string Shape =>
        Math.Abs(Slope) > Math.Abs(Bowl) ? (Slope > 0 ? "too low" : "too high")
        : Bowl > 0 ? "too narrow"
        : "too wide";

    /// <summary>The number of draws below the true value, with ties broken at random.</summary>
    public static int Rank(double truth, IReadOnlyList<double> draws, RandomStream random) =>
        draws.Count(draw => draw < truth) + random.Below(1 + draws.Count(draw => draw == truth));

    /// <param name="ranks">One from each fit, from 0 to <paramref name="draws"/>.</param>
    /// <param name="draws">The number that each was ranked among.</param>
    public static RankTest Of(IReadOnlyList<int> ranks, int draws)
    {
        double[] components = new double[Degrees];
        double statistic = Statistic([.. ranks], Polynomials(draws), components);
        if (ranks.Count >= FitsForChiSquared)
            return new(1 - ChiSquared.CDF(Degrees, statistic), components[0], components[1]);

        double[] uniform = Simulated
            .GetOrAdd((ranks.Count, draws), size => new(() => Simulate(size.Fits, size.Draws)))
            .Value;
        int asUneven = uniform.Count(other => other >= statistic * (1 - 1e-12));
        return new((asUneven + 1.0) / (Simulations + 1), components[0], components[1]);
    }

    /// <summary>For each rank, the Legendre polynomials there, scaled to a variance of 1.</summary>
    private static double[][] Polynomials(int draws) =>
        [
            .. Enumerable
                .Range(0, draws + 1)
                .Select(rank => (2.0 * rank + 1) / (draws + 1) - 1)
                .Select(x =>
                    (double[])
                        [
                            Math.Sqrt(3) * x,
                            Math.Sqrt(5) * (3 * x * x - 1) / 2,
                            Math.Sqrt(7) * (5 * x * x - 3) * x / 2,
                            3 * ((35 * x * x - 30) * x * x + 3) / 8,
                        ]
                ),
        ];

    private static double Statistic(int[] ranks, double[][] polynomials, double[] components)
    {
        double statistic = 0;
        for (int degree = 0; degree < Degrees; degree++)
        {
            double sum = 0;
            foreach (int rank in ranks)
                sum += polynomials[rank][degree];
            components[degree] = sum / Math.Sqrt(ranks.Length);
            statistic += sum * sum / ranks.Length;
        }

        return statistic;
    }

    private static double[] Simulate(int fits, int draws)
    {
        var random = new RandomStream(0, "", "uniform ranks");
        (double[][] polynomials, int[] ranks, double[] components) = (
            Polynomials(draws),
            new int[fits],
            new double[Degrees]
        );
        double[] statistics = new double[Simulations];
        foreach (ref double statistic in statistics.AsSpan())
        {
            foreach (ref int rank in ranks.AsSpan())
                rank = random.Below(draws + 1);
            statistic = Statistic(ranks, polynomials, components);
        }

        return statistics;
    }
}

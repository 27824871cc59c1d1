using MathNet.Numerics.Distributions;
using Sablefish.Bayes.Models;
using Sablefish.Bayes.Reports.Figures;
using Sablefish.Bayes.Reports.Sections;
using Sablefish.Bayes.Sampling;

namespace Sablefish.Bayes.Reports.Tests;

public class SummaryTests
{
    [Fact]
    public void TheDensityOfNormalQuantilesIsNormal()
    {
        double[] draws = [.. Enumerable.Range(0, 4000).Select(i => Normal.InvCDF(10, 2, (i + 0.5) / 4000))],
            grid = Distribution.Grid([draws]);

        // The kernel's own variance, (1.06 sd 1000^-0.2)^2, is added to that of the draws.
        double sd = Math.Sqrt(4 + Math.Pow(1.06 * 2 * Math.Pow(1000, -0.2), 2));
        Assert.All(grid.Zip(Distribution.Density(draws, grid)), at =>
            Assert.Equal(Normal.PDF(10, sd, at.First), at.Second, 0.001)
        );
    }

    [Fact]
    public void APredictiveIntervalAddsTheVarianceOfTheDrawsToThatOfObservation()
    {
        FittedValues[] draws = [new([5 * Math.Exp(0.3)], [0.4], [0]), new([5 * Math.Exp(-0.3)], [0.4], [0])];

        var (lower, upper) = PredictiveIntervals.Of([new("index", "f", 2000, 1, "")], draws);

        Assert.Equal(LogNormal.InvCDF(Math.Log(5), 0.5, 0.025), lower[0], 1e-5);
        Assert.Equal(LogNormal.InvCDF(Math.Log(5), 0.5, 0.975), upper[0], 1e-5);
    }

    [Theory]
    [InlineData(0.4, new[] { 0.9, 0.1 })]
    [InlineData(0.7, new[] { 0.4, 0.2, 0.15, 0.1, 0.08, 0.05, 0.02 })]
    public void ACompositionsIntervalHolds95PercentOfSimulatedSamples(double sd, double[] expected)
    {
        Observation[] bins =
        [
            .. expected.Select(
                (_, age) => new Observation("age", "f", 2000, 0, "", Scatter.LogisticNormal) { Class = age }
            ),
        ];
        var (lower, upper) = PredictiveIntervals.Of(
            bins,
            [new(expected, [.. expected.Select(_ => sd)], expected)]
        );
        var random = new RandomStream(1, "test", "samples");

        double[][] samples =
        [
            .. Enumerable
                .Range(0, 20_000)
                .Select(_ => Array.ConvertAll(expected, share => share * Math.Exp(sd * random.Normal()))),
        ];

        // The interval is an approximation, promised to within a point in each tail. The Monte Carlo error is a tenth of that.
        Assert.All(Enumerable.Range(0, bins.Length), i =>
        {
            Assert.Equal(0.025, samples.Average(sample => sample[i] / sample.Sum() < lower[i] ? 1 : 0), 0.01);
            Assert.Equal(0.025, samples.Average(sample => sample[i] / sample.Sum() > upper[i] ? 1 : 0), 0.01);
        });
    }

    [Fact]
    public void APriorIsDrawnAsADensityOfTheParameterItself()
    {
        double[] grid = [0.3, 0.5, 0.7];
        void AssertShape(Prior prior, Func<double, double> density) =>
            Assert.All(grid.Zip(PriorShape.Of(prior, grid)), at =>
                Assert.Equal(density(at.First) / grid.Max(density), at.Second, 1e-10)
            );

        AssertShape(new BetaPrior(5, 3), x => Beta.PDF(5, 3, x));
        AssertShape(new LogNormalPrior(0.4, 0.5), x => LogNormal.PDF(Math.Log(0.4), 0.5, x));
        AssertShape(new JeffreysPrior(2), x => Math.Pow(x, -3));
    }

    [Fact]
    public void AChainAboveTheOtherHasAllTheHighRanks() =>
        Assert.Equal(
            [
                [0, 0, 2, 2],
                [2, 2, 0, 0],
            ],
            ChainsSection.RankCounts([8, 5, 7, 6, 1, 4, 2, 3], chains: 2, bins: 4)
        );
}

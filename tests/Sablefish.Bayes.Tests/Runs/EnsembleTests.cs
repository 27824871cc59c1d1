using CsCheck;
using Sablefish.Bayes.Models;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Status;
using Sablefish.Bayes.Storage.Runs;

namespace Sablefish.Bayes.Tests;

public class EnsembleTests
{
    private static readonly Workers Workers = new(1, default);

    [Fact]
    public void TheQuantilesOfInfiniteDrawsAreInfinite() =>
        Assert.Equal(
            double.PositiveInfinity,
            new WeightedDraws([(1, [1, 2, double.PositiveInfinity, double.PositiveInfinity])]).Quantile(0.975)
        );

    [Fact]
    public async Task WeightsCountAndNumbersOfDrawsDoNot()
    {
        var (near, far) = (Member(0.8, mean: 0, count: 2000), Member(0.2, mean: 100, count: 20_000));

        var ensemble = await EnsembleEstimates.CombineAsync([near, far], Workers);

        Assert.Equal(
            0.8 * near["x"].Value + 0.2 * far["x"].Value,
            ensemble.Composite[0].Value,
            tolerance: 1e-12
        );
        var mixture = ensemble.Mixture[0];
        // The median is the first model's 0.5 / 0.8 quantile, and the variance is 1 + 0.8 x 0.2 x 100².
        Assert.Equal(0.318639, mixture.Value, tolerance: 4 * mixture.Mcse.Value);
        Assert.Equal(Math.Sqrt(1601), mixture.Sd.Value, tolerance: 4 * 0.4 / Math.Sqrt(2000));
        Assert.Equal(101.150349, mixture.Q975.Value, tolerance: 4 * 0.0114);
        Assert.All([ensemble.Composite[1], ensemble.Mixture[1]], share =>
            Assert.Equal((0.2, 0), (share.Value, share.Mcse))
        );
    }

    [Fact]
    public async Task StatedErrorsMatchTheScatterOfRepeats()
    {
        const int repeats = 200;
        var ensembles = new List<EnsembleRecord>();
        for (int seed = 0; seed < repeats; seed++)
        {
            ensembles.Add(
                await EnsembleEstimates.CombineAsync(
                    [Member(0.7, 49.5, 1000, seed, correlation: 0.6), Member(0.3, 51, 400, seed)],
                    Workers
                )
            );
        }

        Func<EnsembleRecord, Estimate>[] rows = [e => e.Composite[0], e => e.Composite[1], e => e.Mixture[0]];
        Assert.All(rows, row =>
            Assert.Equal(
                1,
                Math.Sqrt(
                    Moments.Variance([.. ensembles.Select(e => row(e).Value)])
                        / ensembles.Average(e => Math.Pow(row(e).Mcse.Value, 2))
                ),
                tolerance: 4 / Math.Sqrt(2 * repeats)
            )
        );
    }

    [Fact]
    public void EqualWeightsGiveOrdinaryQuantiles() =>
        Gen.Select(Gen.Double[-9, 9].Array[2, 50], Gen.Double[0, 1])
            .Sample(
                (draws, p) =>
                    Assert.Equal(
                        Moments.Quantile([.. draws.Order()], p),
                        new WeightedDraws([(1, draws)]).Quantile(p),
                        tolerance: 1e-10
                    )
            );

    private static EnsembleMember Member(
        double weight,
        double mean,
        int count,
        int seed = 1,
        double correlation = 0
    )
    {
        var random = new RandomStream(seed, "test", "ensemble", count);
        double state = random.Normal();
        double[] x =
        [
            .. Enumerable
                .Range(0, count)
                .Select(_ =>
                    mean
                    + (
                        state =
                            correlation * state + Math.Sqrt(1 - correlation * correlation) * random.Normal()
                    )
                ),
        ];
        var draws = new Draws(4, [new("x", x), new("P(x>50)", [.. x.Select(value => value > 50 ? 1.0 : 0)])]);
        Quantity[] quantities =
        [
            new("x", QuantityKind.Status, ""),
            new("P(x>50)", QuantityKind.Probability, ""),
        ];
        return new EnsembleMember(
            weight,
            [
                .. quantities.Select(q =>
                    PosteriorEstimates.Of(q, draws, Convergence.Summarise(draws[q.Name], 4))
                ),
            ],
            draws
        );
    }
}

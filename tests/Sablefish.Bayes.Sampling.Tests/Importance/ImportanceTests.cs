using CsCheck;
using Sablefish.Bayes.Sampling.Importance;
using static Sablefish.Bayes.Sampling.Tests.ConvergenceTests;

namespace Sablefish.Bayes.Sampling.Tests;

public class ImportanceTests
{
    private static readonly double[][] LogLikelihood =
    [
        .. Enumerable.Range(1, 8).Select(i => Column("log_lik.csv", $"log_lik[{i}]")),
    ];

    [Fact]
    public void LeaveOneOutAgreesWithLoo()
    {
        var scores = LogLikelihood
            .Select(column => LeaveOneOut.Of(column, (int)Column("log_lik.csv", ".chain").Max()))
            .ToList();

        void Agrees(string column, Func<LeaveOneOut, double> ours) =>
            Assert.All(Column("expected_loo.csv", column).Zip(scores), pair =>
                Assert.Equal(1, ours(pair.Second) / pair.First, 1e-8)
            );
        Agrees("r_eff", score => score.Efficiency);
        Agrees("pareto_k", score => score.ParetoK);
        Agrees("elpd_loo", score => score.Elpd);
        Agrees("p_loo", score => score.Parameters);
    }

    [Theory]
    [InlineData(0, "mu")]
    [InlineData(1, "unrelated")]
    public void PowerScalingAgreesWithItsFormula(int row, string variable)
    {
        var draws = new RankedDraws(Column("log_lik.csv", variable));
        var prior = new PowerScaling(Column("log_lik.csv", "lprior"));
        var likelihood = new PowerScaling([
            .. LogLikelihood[0].Select((_, draw) => LogLikelihood.Sum(column => column[draw])),
        ]);

        Assert.Equal(1, prior.Sensitivity(draws) / Column("expected_powerscale.csv", "prior")[row], 1e-6);
        Assert.Equal(
            1,
            likelihood.Sensitivity(draws) / Column("expected_powerscale.csv", "likelihood")[row],
            1e-6
        );
        Assert.InRange(likelihood.Sensitivity(draws, offset: 333), 0, PowerScaling.Threshold);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(0.5)]
    public void LeavingOutANormalObservationGivesItsClosedForm(double weight)
    {
        // Ten other observations leave the mean at N(0, 1/10), so this one is predicted by N(0, 1 + 1/10).
        const double Observed = 1.5;
        var random = new RandomStream(1, "loo", "test");
        double[] means =
        [
            .. Enumerable
                .Range(0, 20_000)
                .Select(_ => weight * Observed / (10 + weight) + random.Normal() / Math.Sqrt(10 + weight)),
        ];

        var score = LeaveOneOut.Of(
            [.. means.Select(mean => MathNet.Numerics.Distributions.Normal.PDFLn(mean, 1, Observed))],
            4,
            weight
        );

        // The Monte Carlo error is about 0.003.
        Assert.Equal(
            MathNet.Numerics.Distributions.Normal.PDFLn(0, Math.Sqrt(1.1), Observed),
            score.Elpd,
            0.012
        );
    }

    [Fact]
    public void WeightsSumToOneAndKeepTheirOrder() =>
        Gen.Double[-50, 50]
            .Array[1, 300]
            .Sample(ratios =>
            {
                var weights = Psis.Smooth(ratios).LogWeights;

                Assert.Equal(1, weights.Sum(Math.Exp), 1e-10);
                Assert.Equal(weights.Max(), weights.Where((_, i) => ratios[i] == ratios.Max()).Max(), 1e-9);
            });

    [Fact]
    public void ATailThatCannotBeFittedIsLeftRawWithAnInfiniteK()
    {
        foreach (var ratios in new[] { new double[100], [.. Enumerable.Range(0, 20).Select(i => i / 10.0)] })
        {
            var (weights, k) = Psis.Smooth(ratios);
            Assert.Equal(double.PositiveInfinity, k);
            Assert.Equal(ratios[^1] - ratios[0], weights[^1] - weights[0], 1e-12);
        }
    }

    [Fact]
    public void StackingSharesOutObservationsThatOnlyOneModelPredicts()
    {
        var weights = Stacking.Weights([
            [0, 0, 0, -900],
            [-900, -900, -900, 0],
            [-5, -5, -5, -5],
        ]);

        Assert.Equal([0.75, 0.25, 0], weights.Select(weight => Math.Round(weight, 6)));
    }

    [Fact]
    public void ModelsThatPredictAlmostAlikeGetTheirExactWeights()
    {
        // The first is a little better at every observation, so no mixture can match it.
        var weights = Stacking.Weights([
            [-1, -2, -3],
            [-1.00001, -2.00002, -3.00001],
        ]);

        Assert.Equal([1, 0], weights);
    }

    [Fact]
    public void NoMixturePredictsBetterThanTheStackedOne() =>
        Gen.Select(Gen.Double[-6, 0].Array[10].Array[3], Gen.Double[0.01, 1].Array[3])
            .Sample(
                (elpd, other) =>
                {
                    double Score(double[] weights) =>
                        Enumerable
                            .Range(0, 10)
                            .Sum(i =>
                                Math.Log(
                                    weights.Select((w, m) => w * Math.Exp(elpd[m][i])).Sum() / weights.Sum()
                                )
                            );

                    Assert.True(Score(Stacking.Weights(elpd)) >= Score(other) - 1e-3);
                },
                iter: 30
            );
}

using CsCheck;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Models.Tests;

public class ResidualTests
{
    // Kolmogorov's statistic exceeds this once in a thousand samples.
    private const double KolmogorovLimit = 1.95;

    private static readonly double[] Proportions = [0.02, 0.3, 0.25, 0.2, 0.1, 0.08, 0.04, 0.009, 0.001];

    private static double Kolmogorov(double[] values) =>
        Math.Sqrt(values.Length)
        * values
            .Order()
            .Select((value, i) => Math.Abs(Normal.CDF(0, 1, value) - (i + 0.5) / values.Length))
            .Max();

    private static void AssertIndependentAndStandardNormal(string what, IEnumerable<double> residuals)
    {
        double[] values = [.. residuals.Where(double.IsFinite)];
        double error = 1 / Math.Sqrt(values.Length);
        Assert.True(values.Length >= 100, $"{what} has {values.Length} residuals");
        Assert.True(
            Kolmogorov(values) < KolmogorovLimit,
            $"{what}: Kolmogorov's statistic is {Kolmogorov(values)}"
        );
        Assert.InRange(values.RootMeanSquare(), 1 - 3 * error, 1 + 3 * error);
        Assert.InRange(Correlation.Pearson(values[..^1], values[1..]), -4 * error, 4 * error);
    }

    private static void AssertEachSourceIsStandardNormal(IGenerativeModel variant, int trials)
    {
        List<(string Source, double Residual)> all = [];
        for (int i = 0; i < trials; i++)
        {
            Trial trial = variant.Simulate(new(1, "", "trial", i));
            IStockDescription description = trial.Model.Describe();
            double[] residuals = OneStepAhead.Of(
                description.Observations,
                description.Fit(trial.Truth),
                new(1, "", "residuals", i)
            );
            all.AddRange(
                description.Observations.Zip(residuals, (seen, residual) => (seen.Source, residual))
            );
        }

        // Some models take their landings as known, and a review tests none.
        foreach (
            IGrouping<string, double> source in all.Where(each => each.Source != "catch")
                .GroupBy(each => each.Source, each => each.Residual)
        )
            AssertIndependentAndStandardNormal(source.Key, source);
    }

    [Theory]
    [InlineData("bc", "baseOM")]
    [InlineData("nsei", "base")]
    [InlineData("nsei", "dirichlet_multinomial")]
    [InlineData("transboundary", null)]
    public void ThoseOfDataThatAPresetSimulatesAreStandardNormal(string config, string? model) =>
        AssertEachSourceIsStandardNormal(
            AssessmentLoader
                .Load(new(config) { Models = model is null ? null : [model] })
                .Models[0]
                .Model.Generative(25),
            trials: 6
        );

    [Fact]
    public void SoAreThoseOfAnotherStock() =>
        AssertEachSourceIsStandardNormal(Presets.Named(Presets.General).Generative(25), trials: 6);

    [Theory]
    [InlineData(true, null)]
    [InlineData(false, null)]
    [InlineData(true, 3.0)]
    [InlineData(false, 3.0)]
    public void SoAreThoseOfEachDistributionOfASeries(bool ofLogarithms, double? df)
    {
        const int Count = 2000;
        const double Sd = 0.3;
        Random random = new(1);
        ErrorDistribution errors = new(ofLogarithms, df);
        double[] drawn =
        [
            .. Enumerable
                .Range(0, Count)
                .Select(_ =>
                    df is null ? Normal.Sample(random, 0, Sd) : StudentT.Sample(random, 0, Sd, df.Value)
                ),
        ];
        var residuals = Autodiff.Var.Input(1, Count);
        Autodiff.Var centres = 0 * residuals + 2;
        Autodiff.Var sds = 0 * residuals + Sd;
        var player = Autodiff.Tape.ForValues([residuals], [centres, residuals, sds]).CreatePlayer();
        player.Set(residuals, drawn);
        player.Forward();
        FittedWriter writer = new(Count, player);
        errors.Describe(writer, centres, residuals, sds);
        Observation[] observations =
        [
            .. drawn.Select((_, year) => new Observation("index", "", year, 1, "", errors.Scatter)),
        ];

        AssertIndependentAndStandardNormal(
            "index",
            OneStepAhead.Of(observations, writer.Values, new(1, "", ""))
        );
    }

    /// <summary>Samples that MathNet draws, as a model that assumes some effective size would describe them.</summary>
    private static (Observation[] Observations, FittedValues Fitted) Counts(
        int fish,
        double? precision,
        double assumedSize
    )
    {
        Random random = new(1);
        List<Observation> observations = [];
        for (int year = 0; year < 400; year++)
        {
            double[] p = precision is double alpha
                ? Dirichlet.Sample(random, [.. Proportions.Select(each => alpha * each)])
                : Proportions;
            int[] counts = MathNet.Numerics.Distributions.Multinomial.Sample(random, p, fish);
            observations.AddRange(
                counts.Select(
                    (count, age) =>
                        new Observation("age", "", year, (double)count / fish, "proportion", Scatter.Counts)
                        {
                            Class = age,
                            SampleSize = fish,
                        }
                )
            );
        }
        double[] expected = [.. observations.Select(each => Proportions[(int)each.Class])];
        double[] sds = [.. expected.Select(p => Math.Sqrt(p * (1 - p) / assumedSize))];
        return (
            [.. observations],
            new(expected, sds, [.. observations.Zip(expected, (seen, p) => seen.Observed - p)])
        );
    }

    [Theory]
    [InlineData(3, null)]
    [InlineData(5000, null)]
    [InlineData(20, 5.0)]
    [InlineData(1000, 50.0)]
    public void SoAreThoseOfCountsAndOfTheirMeanAges(int fish, double? precision)
    {
        double effective = precision is double alpha ? fish * (1 + alpha) / (fish + alpha) : fish;
        (Observation[] observations, FittedValues fitted) = Counts(fish, precision, effective);

        AssertIndependentAndStandardNormal("ages", OneStepAhead.Of(observations, fitted, new(1, "", "")));
        Assert.InRange(
            SampleBins
                .Of(observations)
                .Select(bins => SampleBins.Mean(observations, fitted, bins).Standardised)
                .RootMeanSquare(),
            0.88,
            1.12
        );
    }

    [Fact]
    public void ClumpedSamplesThatAreTakenForMultinomialAreFoundOut()
    {
        (Observation[] observations, FittedValues fitted) = Counts(100, precision: 50, assumedSize: 100);

        Assert.InRange(
            Kolmogorov([.. OneStepAhead.Of(observations, fitted, new(1, "", "")).Where(double.IsFinite)]),
            2 * KolmogorovLimit,
            100
        );
    }

    [Fact]
    public void TheRunsTestCountsTheOrdersThatHaveSoFewRuns() =>
        Gen
            .Bool.Array[2, 10]
            .Sample(signs =>
            {
                int RunsIn(bool[] each) => 1 + each.Zip(each[1..]).Count(pair => pair.First != pair.Second);
                bool[][] orders =
                [
                    .. Enumerable
                        .Range(0, 1 << signs.Length)
                        .Select(bits => signs.Select((_, i) => (bits >> i & 1) == 1).ToArray())
                        .Where(order => order.Count(sign => sign) == signs.Count(sign => sign)),
                ];

                var test = RunsTest.Of(signs.Select(sign => sign ? 1.0 : -1));

                Assert.Equal(RunsIn(signs), test.Runs);
                Assert.Equal(
                    orders.Length == 1
                        ? 2.0 / (1 << signs.Length)
                        : orders.Average(order => RunsIn(order) <= test.Runs ? 1 : 0),
                    test.P,
                    1e-12
                );
            });

    [Fact]
    public void CorrectingAgesKeepsEveryFishAndSharpensTheSample()
    {
        AgeStructuredModel model = Presets.Named("nsei");

        IReadOnlyList<CorrectedAges> fleets = model.Describe().Details.AgeReading(model.Target("").Start);

        Assert.Equal(2, fleets.Count);
        Assert.All(fleets, fleet =>
        {
            Assert.Equal(1, fleet.Read.Sum(), 1e-6);
            Assert.Equal(1, fleet.Corrected.Sum(), 1e-6);
            Assert.True(fleet.Corrected.Max() > fleet.Read.Max());
        });
    }
}

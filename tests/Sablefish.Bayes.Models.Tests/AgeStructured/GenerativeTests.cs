using Sablefish.Bayes.Models.Bc;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Tests.General;

namespace Sablefish.Bayes.Models.Tests;

public class GenerativeTests
{
    private static readonly BcModel Bc = (BcModel)Presets.Named("bc");

    public static TheoryData<string> Names => [.. Presets.Names];

    [Theory]
    [MemberData(nameof(Names))]
    public void APresetsScoreAtTheTruthHasAMeanOfZero(string preset) =>
        AssertScoreIsSound(Presets.Named(preset).Generative(16).Simulate, 40);

    [Fact]
    public void SoHasThatOfBcWhenItsPartsSimulate() =>
        AssertScoreIsSound(((BcGenerativeModel)Bc.Generative(16)).Variant.Simulate, 40);

    [Fact]
    public void SoHasThatOfRandomParts()
    {
        for (int seed = 0; seed < 8; seed++)
        {
            RandomModel chance = new(new(seed, "", "parts"));
            AgeStructuredModel model = new(chance.Parts());
            AssertScoreIsSound(
                model.With(model.Parts with { Choices = chance.Choices(model) }).Generative(20).Simulate,
                30
            );
        }
    }

    [Fact]
    public void OnlyStocksThatCouldHaveGivenAKnownCatchAreDrawn()
    {
        AgeStructuredModel real = Presets.Named("bc-2009");
        AgeStructuredModel WithB0(double tonnes) =>
            real.With(
                real.Parts with
                {
                    Choices = new()
                    {
                        Priors = new Dictionary<string, Prior> { ["B0"] = new LogNormalPrior(tonnes, 0.2) },
                    },
                }
            );

        // About the smallest stock that could have given these years' catches.
        IGenerativeModel variant = WithB0(40_000).Generative(16);
        Trial[] trials = [.. Enumerable.Range(0, 20).Select(i => variant.Simulate(new(1, "", "", i)))];

        Assert.All(trials, trial =>
            Assert.True(double.IsFinite(trial.Model.CreateObjectiveParts()(trial.Truth).Objective))
        );
        Assert.True(trials.Average(trial => trial.Truth[0]) > Math.Log(40_000));
        Assert.Contains(variant.Differences, line => line.Contains("landings are the real ones"));
        Assert.Contains(
            "give its catches",
            Assert.Throws<InvalidModelException>(() => WithB0(100).Generative(16)).Message
        );
    }

    [Fact]
    public void AStartThatCannotGiveTheCatchIsMovedToALargerStock()
    {
        AgeStructuredModel real = Presets.Named(Presets.General);
        using ScratchFolder scratch = new();
        string small = SimulatedStock.Config.Replace(
            "lower = 1, upper = 6 }",
            "lower = 1, upper = 6, start = 1.8 }"
        );
        IStockModel model = AssessmentLoader
            .Load(new(new SimulatedStock().Write(scratch["stock"], small)))
            .Models[0]
            .Model;

        IGenerativeModel variant = model.Generative(25);
        Trial trial = variant.Simulate(new(1, "", ""));

        Assert.Contains(variant.Differences, line => line.Contains("centred on a larger"));
        Assert.Null(real.FaultOfMode(trial.Truth));
    }

    [Fact]
    public void BcSaysWhichSimulatorMakesItsData()
    {
        BcSettings usual = Bc.Layout.Settings;
        string SimulatorOf(BcSettings settings)
        {
            IGenerativeModel variant = new BcModel(settings, Bc.Data).Generative(8);
            Trial trial = variant.Simulate(new(1, "", ""));
            Assert.True(double.IsFinite(trial.Model.CreateObjectiveParts()(trial.Truth).Objective));
            return variant.Differences[^1];
        }

        Assert.Contains(
            "by a second copy",
            SimulatorOf(
                usual with
                {
                    Fixed = new Dictionary<string, double> { ["log_B0"] = 4, ["rec_dev_1980"] = 0 },
                }
            )
        );
        Assert.Contains(
            "does not know a prior given by name to sigma_R",
            SimulatorOf(
                usual with
                {
                    FurtherPriors = new Dictionary<string, Prior>
                    {
                        ["sigma_R"] = new LogNormalPrior(1, 0.5),
                    },
                }
            )
        );
        Assert.Contains(
            "does not know the multinomial likelihood",
            SimulatorOf(
                usual with
                {
                    Fleets =
                    [
                        .. usual.Fleets.Select(fleet =>
                            fleet with
                            {
                                AgeLikelihood = new(Multinomial.Kind, []),
                            }
                        ),
                    ],
                }
            )
        );
        Assert.All(
            StockRecruitShape.All.Where(curve => curve.Steepness is not null && curve != BevertonHolt.Shape),
            curve =>
                Assert.Contains(
                    $"does not know {curve.Name}",
                    SimulatorOf(usual with { RecruitmentCurve = curve })
                )
        );
    }

    [Fact]
    public void ALikelihoodThatNamesNoProperOneIsRefused()
    {
        ModelParts parts = new RandomModel(new(1, "", "")).Parts();
        AgeStructuredModel model = new(
            parts with
            {
                Observations = [new ObservedCatch("trawl", new([2001], [1]), new LeastAbsolute())],
            }
        );

        Assert.Contains(
            "catch likelihood of 'trawl'",
            Assert.Throws<InvalidModelException>(() => model.Generative(20)).Message
        );
    }

    [Fact]
    public void TheLogisticNormalsPointwiseDensitiesSumToItsTermWithItsConstants()
    {
        AgeStructuredModel model = WithAges(LogisticNormal.Kind);
        double[] point = model.Parameters.Vector.Start;
        IStockDescription description = model.Describe();
        double[] densities = [.. description.Fit(point).LogProbability.Values];
        int bins = description.Observations.Count;
        double term = model.CreateObjectiveParts()(point).Likelihood.Single().Value;

        // The term is ½ bins ln v, where v is the mean square.
        Assert.Equal(2, densities.Length);
        Assert.Equal(
            -0.5 * ((bins - densities.Length) * (Math.Log(2 * Math.PI) + 2 * term / bins) + bins),
            densities.Sum(),
            1e-8
        );
    }

    [Fact]
    public void SimulatedCountsHaveTheMeanAndSdThatTheirFitStates()
    {
        foreach (CompositionKind kind in CompositionKind.All.Where(kind => kind.CountsFish))
        {
            AgeStructuredModel real = WithAges(kind);
            AgeStructuredModel model = new GenerativeVariant(real, real).Pattern;
            double[] point = model.Parameters.Vector.Start;
            FittedValues stated = model.Describe().Fit(point);
            IRecordedFit fit = model.Objective.Fits.Values.Single();
            var player = new Replay(model.Objective, fit.Described).At(point);
            RandomStream random = new(1, kind.Name, "counts");

            double[][] samples =
            [
                .. Enumerable.Range(0, 4000).Select(_ => fit.Simulate(player, random).ToArray()),
            ];

            foreach ((int bin, double expected) in stated.Expected.Index())
            {
                double[] residuals = [.. samples.Select(sample => (sample[bin] - expected) / stated.Sd[bin])];
                AssertMeanIsZero(residuals, $"the {kind.Name}'s residuals");
                AssertMeanIsZero(
                    residuals.Select(residual => residual * residual - 1),
                    $"the {kind.Name}'s squared residuals less 1"
                );
            }
        }
    }

    /// <summary>A model whose only data are two samples of ages, of unequal sizes and numbers of classes.</summary>
    private static AgeStructuredModel WithAges(CompositionKind kind)
    {
        ModelParts parts = new RandomModel(new(1, "", "")).Parts();
        CompositionLikelihood likelihood = kind.Make(
            new(),
            [.. kind.Slots.Select(slot => slot.For("ages", new FixedValue(slot.Range.ToNatural(-0.5))))]
        );
        BinnedSample[] samples =
        [
            likelihood.Bin(
                new(2003, "survey", Data.Sex.Both, 0, [0.1, 0.2, 0.3, 0.4]) { SampleSize = 30 },
                4
            ),
            likelihood.Bin(new(2005, "survey", Data.Sex.Both, 1, [0.5, 0.25, 0.25]) { SampleSize = 80 }, 4),
        ];
        AgeSamples ages = new(new("survey", 0.5), samples, [1, 2, 3, 4], likelihood, (cell, age) =>
            cell % 4 == age ? 0.7 : 0.1
        );
        return new(parts with { Observations = [ages] });
    }

    /// <summary>
    /// Over the prior and the data, each slope g of the log density at the truth has a mean of 0. That sees a wrong mean or Jacobian.
    /// So has g² plus the curvature (Bartlett's second identity), which sees a wrong sd or sample size.
    /// </summary>
    private static void AssertScoreIsSound(Func<RandomStream, Trial> simulate, int count)
    {
        Trial[] trials = [.. Enumerable.Range(0, count).Select(i => simulate(new(1, "", "", i)))];
        (double[] Slopes, double[] Curvatures)[] scores = [.. trials.Select(Score)];
        foreach ((int i, string name) in trials[0].Model.ParameterNames.Index())
            AssertMeanIsZero(scores.Select(score => score.Slopes[i]), $"the slope in {name}");

        double[] information =
        [
            .. trials[0].Truth.Select((_, i) => -scores.Average(score => score.Curvatures[i])),
        ];
        AssertMeanIsZero(
            scores.Select(score =>
                score
                    .Slopes.Select((slope, i) => (slope * slope + score.Curvatures[i]) / information[i])
                    .Sum()
            ),
            "the squared slopes plus the curvatures"
        );
    }

    private static (double[] Slopes, double[] Curvatures) Score(Trial trial)
    {
        const double Step = 1e-6;
        ILogDensity density = trial.Model.Target("").CreateDensity();
        double[] At(int moved)
        {
            double[] gradient = new double[trial.Truth.Length];
            Assert.True(
                double.IsFinite(
                    density.Evaluate([.. trial.Truth.Select((x, i) => i == moved ? x + Step : x)], gradient)
                )
            );
            return gradient;
        }

        double[] slopes = At(-1);
        return (slopes, [.. slopes.Select((slope, i) => (At(i)[i] - slope) / Step)]);
    }

    private static void AssertMeanIsZero(IEnumerable<double> values, string what)
    {
        double errors = values.Sum() / Math.Sqrt(values.Sum(value => value * value));
        Assert.True(Math.Abs(errors) < 4, $"The mean of {what} is {errors:F1} standard errors from 0.");
    }

    private sealed class LeastAbsolute : SeriesLikelihood
    {
        public override SeriesFit Score(Recording recording, Autodiff.Var residuals) =>
            new(Autodiff.Functions.Sum(Autodiff.Functions.Max(residuals, -residuals)), 1);
    }
}

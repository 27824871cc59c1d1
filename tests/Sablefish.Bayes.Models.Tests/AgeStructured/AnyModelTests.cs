using CsCheck;
using Sablefish.Bayes.Autodiff;
using Sablefish.Bayes.Sampling;

namespace Sablefish.Bayes.Models.Tests;

/// <summary>What must hold of every preset and of any parts, whichever parameters are fixed or given priors.</summary>
public class AnyModelTests
{
    private const string RandomParts = "random parts";
    private const string RandomLengths = "random parts with estimated lengths";

    public static TheoryData<string> Sources =>
        [RandomParts, RandomLengths, RandomDynamics.Name, .. Presets.Names];

    [Theory]
    [MemberData(nameof(Sources))]
    public void TheGradientIsThatOfFiniteDifferences(string source) => ForAny(source, (model, point) =>
        {
            SamplingTarget target = model.Target("");
            AssertGradient(target.CreateDensity(), point, model.ParameterNames);
            if (target.Coordinates?.Invoke(point) is { } chains)
                AssertGradient(
                    chains.CreateDensity(),
                    chains.FromParameters([point])[0],
                    model.ParameterNames
                );
        });

    [Theory]
    [MemberData(nameof(Sources))]
    public void TheChainsDensityIsEvalsTimesTheJacobian(string source) => ForAny(source, (model, point) =>
        {
            SamplingTarget target = model.Target("");
            ObjectiveParts eval = model.CreateObjectiveParts()(point);
            double terms = eval.Likelihood.Concat(eval.Prior).Sum(term => term.Weight * term.Value);

            AssertClose([eval.Objective], [terms - eval.LogJacobian]);
            ChainDensity.AssertIs(
                -eval.Objective,
                target.Coordinates?.Invoke(target.Start) ?? SamplingCoordinates.Of(target),
                point
            );
        });

    [Theory]
    [MemberData(nameof(Sources))]
    public void SteppingThroughTheYearsGivesTheFittedHistory(string source) =>
        ForAny(source, (model, point) =>
        {
            History history = model.Objective.History;
            FittedStock stock = model.CreateStockReader().Read(point);
            int years = history.Frame.Years;
            YearRates[] rates = [.. Enumerable.Range(0, years + 1).Select(history.Rates.In)];
            SamplingDesign[] samplings =
            [
                .. model
                    .Parts.Observations.Where(each => each.Years.Count > 0)
                    .Select(each => each.Sampling)
                    .OfType<SamplingDesign>(),
            ];
            TapePlayer fitted = new Replay(
                model.Objective,
                [
                    history.Numbers,
                    history.Years[0].Removed.Survivors,
                    .. rates.SelectMany(each => each.Named).Select(each => each.Array),
                    .. samplings.Select(sampling => history.SeenBy(sampling).Seen),
                ]
            ).At(point);

            IStockDescription description = model.Describe();
            double LastExpected(AbundanceIndex index) =>
                description
                    .Observations.Zip(description.Fit(point).Expected)
                    .Last(each => each.First.Source == index.Source && each.First.Fleet == index.Fleet)
                    .Second;

            YearStep step = new(model.Objective, samplings);
            step.Start(fitted.Read(history.Years[0].Removed.Survivors), stock.SpawningBiomass.AsSpan(..1));
            for (int t = 1; t <= years; t++)
            {
                step.SetRates(RateValues.Read(fitted, rates[t]));
                if (t == years && model.Parts.Recruitment.YearsInForecast is not null)
                    step.RecruitExactly(stock.Recruitment[t]);
                else
                    step.Recruit(stock.Strengths[t]);
                step.Fish(stock.F[Math.Min(t, years - 1)]);

                AssertClose(fitted.Row(history.Numbers, t).Span, step.Numbers);
                AssertClose(
                    [stock.Recruitment[t], stock.SpawningBiomass[t]],
                    [step.Recruits, step.SpawningBiomass]
                );
                if (t == years)
                    break;

                AssertClose([stock.ExploitableBiomass[t]], [step.ExploitableBiomass]);
                AssertClose(stock.Landings[t], step.Landings);
                AssertClose(stock.Landings[t], step.LandingsAt(stock.F[t]));
                AssertClose(stock.Releases[t], step.Releases);
                foreach (
                    AbundanceIndex index in model.Parts.Indices.Where(each =>
                        each.Measure is not null && each.Years[^1] == model.FirstYear + t
                    )
                )
                    AssertClose(
                        [LastExpected(index)],
                        [stock.Indices[index.Fleet].Catchability * step.Vulnerable(index.Fleet).Span[0]]
                    );
                foreach (SamplingDesign sampling in samplings)
                {
                    (int[] seenIn, Var seen) = history.SeenBy(sampling);
                    if (Array.IndexOf(seenIn, model.FirstYear + t) is >= 0 and int row)
                        AssertClose(fitted.Row(seen, row).Span, step.SeenBy(sampling).Span);
                }
            }
        });

    [Theory]
    [MemberData(nameof(Sources))]
    public void ALongProjectionEndsInTheEquilibriumAndYieldsMostAtMsy(string source) =>
        ForAny(source, (model, point) =>
        {
            StockReader reader = model.CreateStockReader();
            FittedStock stock = reader.Read(point);
            PerRecruit perRecruit = reader.Under(stock.Rates);
            YearStep step = new(model.Objective);
            double YieldOfProjection(Equilibrium expected)
            {
                step.Start(stock);
                for (int year = 0; year < 3000; year++)
                {
                    step.Recruit(1);
                    step.Fish(expected.F);
                }

                double yield = step.Landings.ToArray().Sum();
                AssertClose(
                    [expected.SpawningBiomass, expected.Yield, expected.HarvestRate],
                    [step.SpawningBiomass, yield, yield / step.ExploitableBiomass],
                    1e-6
                );
                AssertClose(
                    [.. model.Parts.Fisheries.Select(fishery => fishery.Share * yield)],
                    step.Landings,
                    1e-6
                );
                return yield;
            }

            YieldOfProjection(perRecruit.At(0.02));
            if (!double.IsFinite(stock.Msy.Effort))
                return;
            double most = YieldOfProjection(stock.Msy);
            foreach (double multiple in (double[])[0.5, 0.98, 1.02])
                Assert.True(YieldOfProjection(perRecruit.At(multiple * stock.Msy.Effort)) < most);
        });

    /// <summary>So that <c>loo</c> scores, and <c>calibrate</c> draws from, the likelihood that was fitted.</summary>
    [Fact]
    public void PointwiseDensitiesMoveWithTheLikelihoodAndSimulatedDataFitInPlace() =>
        ForAny(RandomLengths, (model, point) =>
        {
            foreach (Observed data in model.Parts.Observations.Where(RandomLengthsHave))
            {
                Observed proper = data.Proper([]);
                IRecordedFit fit =
                    proper is AbundanceIndex
                        ? model.Objective.Fits[data]
                        : proper.Record(model.Objective.Recording, model.Objective.History);
                Replay replay = new(model.Objective, fit.Described.Append(fit.Value));
                int count = data.Listed.Count();
                double Constant(double[] at)
                {
                    FittedWriter writer = new(count, replay.At(at));
                    fit.Describe(writer);
                    return writer.Values.LogProbability.Values.Sum() + writer.Player.Read(fit.Value)[0];
                }

                Assert.Equal(Constant(model.Parameters.Vector.Start), Constant(point), 1e-7);
                double[] simulated = [.. fit.Simulate(replay.Player, new(1, "", ""))];
                Assert.All(simulated, value => Assert.True(double.IsFinite(value)));
                Assert.Equal(simulated, proper.With(simulated).Listed.Select(each => each.Observed));
            }

            static bool RandomLengthsHave(Observed data) =>
                data is GearSamples or Measurements or AbundanceIndex;
        });

    /// <summary>Were the curve to get other spawners than those that define B0, the stock would drift.</summary>
    [Fact]
    public void AnUnfishedStockWithNoDeviationsStaysAtB0() =>
        Gen.Long.Sample(
            seed =>
            {
                ModelParts parts = new RandomModel(new(seed, "", "")).Parts();
                Schedule Constant(double value) => new KnownValues([value]);
                AgeStructuredModel model = new(
                    parts with
                    {
                        Biology = parts.Biology with { Mortality = Constant(0.3), Fecundity = Constant(2) },
                        Recruitment = parts.Recruitment with
                        {
                            Deviations = parts.Recruitment.Deviations with { BiasAdjustment = null },
                        },
                        InitialState = new(),
                        Fishing = new GivenRates(new double[parts.Frame.Years, 2]),
                    }
                );

                FittedStock stock = model.CreateStockReader().Read(model.Parameters.Vector.Start);

                Assert.All(stock.SpawningBiomass, biomass => AssertClose([stock.Rates.B0], [biomass]));
            },
            iter: 30,
            threads: 1
        );

    [Fact]
    public void EachElementAndEachProcessHasOnePrior()
    {
        ModelParts parts = new RandomModel(new(1, "", "")).Parts();
        Parameter deviations = new("dev", "") { Indices = [2002, 2003] };
        Parameter others = new("other", "") { Indices = [1, 2], Prior = new NormalPrior(1, 1) };
        YearlyProcess shared = new(deviations, Parameter.Known("sd", "", ParameterRange.Positive, 0.5));
        Schedule Moved(Schedule usual) => new WithDeviations(usual, shared, isFactor: true);
        AgeStructuredModel model = new(
            parts with
            {
                Biology = parts.Biology with
                {
                    Weight = Moved(parts.Biology.Weight),
                    Fecundity = Moved(parts.Biology.Fecundity),
                },
                Leading = [others with { Start = [0] }],
                Choices = new()
                {
                    Priors = new Dictionary<string, Prior> { ["other_2"] = new NormalPrior(3, 1) },
                },
            }
        );

        var prior = model
            .CreateObjectiveParts()(model.Parameters.Vector.Start)
            .Prior.ToDictionary(term => term.Component, term => term.Value);

        AssertClose([2 * Math.Log(0.5), (1 + 9) / 2.0], [prior["dev"], prior["other"]]);
    }

    private static void ForAny(string source, Action<AgeStructuredModel, double[]> property) =>
        Gen.Long.Sample(
            seed =>
            {
                RandomStream random = new(seed, source, "model");
                RandomModel chance = new(random);
                AgeStructuredModel plain = source switch
                {
                    RandomParts => new(chance.Parts()),
                    RandomLengths => new(new RandomLengths(random, chance.Parts()).Parts()),
                    RandomDynamics.Name => RandomDynamics.Draw(random),
                    _ => Presets.Named(source),
                };
                AgeStructuredModel model = plain.With(plain.Parts with { Choices = chance.Choices(plain) });
                property(
                    model,
                    [.. model.Parameters.Vector.Start.Select(start => start + 0.1 * (random.Uniform() - 0.5))]
                );
            },
            iter: source switch
            {
                RandomParts => 60,
                RandomLengths or RandomDynamics.Name => 20,
                _ => 2,
            },
            threads: 1
        );

    private static void AssertGradient(ILogDensity density, double[] point, IReadOnlyList<string> names)
    {
        double[] gradient = new double[point.Length];
        double value = density.Evaluate(point, gradient);
        Assert.True(double.IsFinite(value), "The density is not finite.");

        double At(int moved, double by) =>
            density.Evaluate([.. point.Select((x, i) => i == moved ? x + by : x)], new double[point.Length]);
        double Difference(int i, double step) =>
            (8 * (At(i, step) - At(i, -step)) - (At(i, 2 * step) - At(i, -2 * step))) / (12 * step);

        // The differences are of the fourth order. A long step suffers least from rounding, and a short one from a kink nearby.
        double[] steps = [1e-4, 1e-5, 1e-6];
        foreach ((int i, double slope) in gradient.Index())
        {
            bool Agrees(double step) =>
                Math.Abs(slope - Difference(i, step))
                < 1e-6 * (1 + Math.Abs(slope)) + 1e-14 * Math.Abs(value) / step;
            if (!steps.Any(Agrees))
                Assert.Fail($"The slope in {names[i]} is {slope}, not {Difference(i, steps[0])}.");
        }
    }

    private static void AssertClose(
        ReadOnlySpan<double> expected,
        ReadOnlySpan<double> actual,
        double tolerance = 1e-10
    )
    {
        Assert.Equal(expected.Length, actual.Length);
        for (int i = 0; i < expected.Length; i++)
            Assert.True(
                Math.Abs(expected[i] - actual[i]) <= tolerance * Math.Abs(expected[i]),
                $"Value {i} is {actual[i]}, not {expected[i]}."
            );
    }
}

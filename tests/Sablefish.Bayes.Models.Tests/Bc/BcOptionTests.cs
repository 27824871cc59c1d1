using CsCheck;
using MathNet.Numerics;
using Sablefish.Bayes.Models.Bc;
using Sablefish.Bayes.Models.Data;
using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Models.Tests;

/// <summary>The options against closed forms, and against the plain model where they must meet it.</summary>
public class BcOptionTests
{
    private static readonly BcSettings Usual = new() { LeastProportion = 1e-14 };
    private static readonly FisheryData Data = WithPrecision(AssessmentLoader.Load(new("bc")).Models[0].Data);
    private static readonly BcModel Plain = new(Usual, Data);

    /// <summary>Every option at once.</summary>
    internal static BcModel Everything { get; } =
        new(
            With(fleet =>
                fleet with
                {
                    IndexCv = true,
                    ExtraSd = new LogNormalPrior(0.1, 1),
                    AgeLikelihood = Counts(DirichletMultinomial.UsualTheta),
                    Selectivity = fleet.Selectivity with { Blocks = [new(1988), new(2000)] },
                    InitialF = fleet.Kind == FleetKind.Fishery ? new LogNormalPrior(0.01, 0.5) : null,
                }
            ) with
            {
                Ages = 30,
                PoolOlderAges = true,
                Dropped = [new(DataSource.Index, "std", 2000), new(DataSource.Age, "std", 2002)],
            },
            Data
        );

    private static CompositionChoice Counts(Prior theta) => new(DirichletMultinomial.Kind, [theta]);

    private static FisheryData WithPrecision(FisheryData data) =>
        data with
        {
            Indices = [.. data.Indices.Select(record => record with { Cv = 0.1 + 0.1 * (record.Year % 3) })],
            Ages = [.. data.Ages.Select(sample => sample with { SampleSize = 100 + sample.Year % 7 })],
        };

    private static BcSettings With(Func<FleetSettings, FleetSettings> change, string? only = null) =>
        Usual with
        {
            Fleets =
            [
                .. Usual.Fleets.Select(fleet => fleet.Name == (only ?? fleet.Name) ? change(fleet) : fleet),
            ],
        };

    /// <summary>The plain model's start, and the model's own for the parameters that it adds.</summary>
    private static double[] Point(BcModel model, params (string Name, double Value)[] set)
    {
        var known = set.Concat(Plain.ParameterNames.Zip(Plain.Target("").Start))
            .DistinctBy(each => each.Item1)
            .ToDictionary();
        return [.. model.ParameterNames.Zip(model.Target("").Start, known.GetValueOrDefault)];
    }

    private static double Term(BcModel model, string component, string fleet) =>
        model
            .CreateObjectiveParts()(Point(model))
            .Likelihood.Single(term => term.Component == component && term.Fleet == fleet)
            .Value;

    private static double Objective(BcModel model) => model.CreateObjectiveParts()(Point(model)).Objective;

    private static (Observation Seen, double Expected, double Sd, double Residual)[] Fitted(
        BcModel model,
        string source,
        string fleet
    )
    {
        var description = model.Describe();
        var fit = description.Fit(Point(model));
        return
        [
            .. description
                .Observations.Select((seen, i) => (seen, fit.Expected[i], fit.Sd[i], fit.Residual[i]))
                .Where(each => each.seen.Source == source && each.seen.Fleet == fleet),
        ];
    }

    [Fact]
    public void AnIndexWithCvsIsWeightedLeastSquares()
    {
        var model = new BcModel(
            With(fleet => fleet with { IndexCv = true, ExtraSd = new FixedValue(0.15) }, "strs"),
            Data
        );
        (double Z, double Variance)[] years =
        [
            .. Fitted(Plain, "index", "strs")
                .Select(each =>
                    (each.Residual, Math.Log(1 + Math.Pow(0.1 + 0.1 * (each.Seen.Year % 3), 2)) + 0.15 * 0.15)
                ),
        ];
        double mean = years.Sum(year => year.Z / year.Variance) / years.Sum(year => 1 / year.Variance);

        Assert.Equal(
            years.Sum(year => 0.5 * (Math.Pow(year.Z - mean, 2) / year.Variance + Math.Log(year.Variance))),
            Term(model, "index", "strs"),
            1e-9
        );
        Assert.All(Fitted(model, "index", "strs"), (each, i) =>
            Assert.Equal(Math.Sqrt(years[i].Variance), each.Sd, 1e-12)
        );
        Assert.Equal(
            Math.Sqrt(years.Average(year => year.Variance)),
            model.CreateStockReader().Read(Point(model)).Indices["strs"].Sd,
            1e-12
        );
    }

    [Fact]
    public void TheProbabilityOfASampleIsThatOfDrawingItsFishFromAnUrn() =>
        Gen.Select(Gen.Int[0, 9].Array[3, 8], Gen.Int[1, 9].Array[10], Gen.Double[0.05, 20])
            .Sample(
                (few, many, theta) =>
                {
                    int[][] counts =
                    [
                        [.. few, 1],
                        many,
                    ];
                    CompositionSample Sample(int[] fish, int i) =>
                        new(1995 + i, "std", Sex.Both, 3, [.. fish.Select(n => (double)n / fish.Sum())])
                        {
                            SampleSize = fish.Sum(),
                        };
                    var model = new BcModel(
                        With(fleet => fleet with { AgeLikelihood = Counts(new FixedValue(theta)) }, "std"),
                        Data with
                        {
                            Ages = [.. counts.Select(Sample)],
                        }
                    );
                    var expected = Fitted(model, "age", "std")
                        .ToLookup(each => each.Seen.Year - 1995, each => each.Expected);

                    // Each fish's chance given those before it, times the number of orders in which they could come.
                    double LogProbability(int[] fish, int i) =>
                        fish.Zip(expected[i])
                            .SelectMany(age =>
                                Enumerable
                                    .Range(0, age.First)
                                    .Select(like => (theta * fish.Sum() * age.Second + like) / (like + 1))
                            )
                            .Select(
                                (weight, before) =>
                                    Math.Log(weight * (before + 1) / (theta * fish.Sum() + before))
                            )
                            .Sum();
                    double[] wanted = [.. counts.Select(LogProbability)];

                    Assert.All(expected, sample => Assert.Equal(1, sample.Sum(), 1e-12));
                    Assert.Equal(-wanted.Sum(), Term(model, "age", "std"), 1e-5);
                    IStockDescription description = model.Describe();
                    Assert.All(
                        description
                            .Fit(Point(model))
                            .LogProbability.Where(each =>
                                description.Observations[each.Key].Scatter == Scatter.Counts
                            ),
                        (sample, i) => Assert.Equal(wanted[i], sample.Value, 1e-5)
                    );
                },
                iter: 4,
                threads: 1
            );

    [Fact]
    public void TheMultinomialIsTheProbabilityOfIndependentFish()
    {
        int[][] counts =
        [
            [4, 0, 9, 1],
            [2, 7, 0, 0, 5, 3, 11],
        ];
        CompositionSample Sample(int[] fish, int i) =>
            new(1995 + i, "std", Sex.Both, 3, [.. fish.Select(n => (double)n / fish.Sum())])
            {
                SampleSize = fish.Sum(),
            };
        FisheryData data = Data with { Ages = [.. counts.Select(Sample)] };
        BcModel Under(CompositionChoice likelihood) =>
            new(
                With(fleet => fleet with { AgeLikelihood = likelihood }, "std") with
                {
                    LeastProportion = 0.001,
                },
                data
            );
        BcModel model = Under(new(Multinomial.Kind, []));

        // The expected proportions are those of another likelihood, so that they too are checked.
        var expected = Fitted(Under(Counts(new FixedValue(1))), "age", "std")
            .ToLookup(each => each.Seen.Year - 1995, each => each.Expected);
        double[] wanted =
        [
            .. counts.Select(
                (fish, i) =>
                    Math.Log(
                        new MathNet.Numerics.Distributions.Multinomial(
                            [.. expected[i]],
                            fish.Sum()
                        ).Probability(fish)
                    )
            ),
        ];

        Assert.Equal(-wanted.Sum(), Term(model, "age", "std"), 1e-9);
        IStockDescription described = model.Describe();
        IEnumerable<double> pointwise = described
            .Fit(Point(model))
            .LogProbability.Where(each => described.Observations[each.Key].Source == "age")
            .Select(each => each.Value);
        Assert.Equal(wanted, pointwise, (a, b) => Math.Abs(a - b) < 1e-9);
    }

    [Theory]
    [InlineData(0.05)]
    [InlineData(4)]
    public void TwoClassesOfLengthAreBetaBinomial(double theta)
    {
        const int Short = 12,
            Fish = 40;
        double[] shares = [(double)Short / Fish, 1 - (double)Short / Fish];
        var data = Data with
        {
            Lengths = [new(1995, "std", Sex.Female, FirstClass: 8, shares) { SampleSize = Fish }],
        };
        var model = new BcModel(
            With(
                fleet =>
                    fleet with
                    {
                        LengthLikelihood = Counts(new FixedValue(theta)),
                        AgeLikelihood = Counts(new FixedValue(1)),
                    },
                "std"
            ),
            data
        );

        // The expected share does not depend on the likelihood, so the plain model gives it.
        double p = Fitted(new(Usual, data), "length", "std")[0].Expected,
            a = theta * Fish * p,
            b = theta * Fish * (1 - p);
        double logProbability =
            SpecialFunctions.BinomialLn(Fish, Short)
            + SpecialFunctions.BetaLn(Short + a, Fish - Short + b)
            - SpecialFunctions.BetaLn(a, b);
        var bins = Fitted(model, "length", "std");

        Assert.Equal(-logProbability, Term(model, "length", "std"), 1e-6);
        Assert.Equal([57.5, 62.5], bins.Select(bin => bin.Seen.Class));
        Assert.Equal(Math.Sqrt(p * (1 - p) * (a + b + Fish) / (Fish * (a + b + 1))), bins[0].Sd, 1e-8);
    }

    [Fact]
    public void ABlockChangesItsOwnYearsAndTheReferencePoints()
    {
        var blocked = new BcModel(
            With(
                fleet => fleet with { Selectivity = fleet.Selectivity with { Blocks = [new(1995)] } },
                "hook"
            ),
            Data
        );
        FittedStock Read(BcModel model, params (string, double)[] set) =>
            model.CreateStockReader().Read(Point(model, set));
        FittedStock old = Read(Plain),
            changed = Read(blocked, ("log_alpha_hook_1995", 4.25)),
            allNew = Read(Plain, ("log_alpha_hook", 4.25));

        Assert.Equal(Term(Plain, "age", "trap"), Term(blocked, "age", "trap"), 1e-9);
        Assert.Equal(old.F[1994 - 1965][1], changed.F[1994 - 1965][1], 1e-12);
        Assert.NotEqual(old.F[1995 - 1965][1], changed.F[1995 - 1965][1], 1e-4);
        Assert.Equal(allNew.Rates.Selectivity(1).ToArray(), changed.Rates.Selectivity(1).ToArray());
        Assert.Equal(allNew.Msy.Yield, changed.Msy.Yield, 1e-10);
    }

    [Fact]
    public void APeelThatEndsBeforeABlockOrADroppedYearIsThePlainPeel()
    {
        var settings = With(fleet =>
            fleet with
            {
                Selectivity = fleet.Selectivity with { Blocks = [new(2010)] },
            }
        ) with
        {
            LastYear = 2009,
            Dropped = [new(DataSource.Index, "strs", 2015)],
        };

        Assert.Equal(Objective(new(Usual with { LastYear = 2009 }, Data)), Objective(new(settings, Data)));
    }

    [Fact]
    public void DroppingObservationsIsTheSameAsDeletingThem()
    {
        DroppedObservation[] dropped =
        [
            new(DataSource.Index, "trap", 1990),
            new(DataSource.Release, "trawl", 2017),
            new(DataSource.Age, "std", 2002),
        ];
        var deleted = Data with
        {
            Indices = [.. Data.Indices.Where(record => (record.Fleet, record.Year) != ("trap", 1990))],
            Catches =
            [
                .. Data.Catches.Select(record =>
                    (record.Fleet, record.Year) == ("trawl", 2017)
                        ? record with
                        {
                            ReleasedTonnes = null,
                        }
                        : record
                ),
            ],
            Ages = [.. Data.Ages.Where(sample => (sample.Fleet, sample.Year) != ("std", 2002))],
        };

        Assert.Equal(Objective(new(Usual, deleted)), Objective(new(Usual with { Dropped = dropped }, Data)));
        Assert.All(dropped, one =>
            Assert.NotEqual(Objective(Plain), Objective(new(Usual with { Dropped = [one] }, Data)))
        );
        Assert.Equal(
            Objective(Plain),
            Objective(new(Usual with { Dropped = [dropped[2] with { Sex = Sex.Male }] }, Data))
        );
    }

    [Fact]
    public void AStartAtTheFOfMsyIsAtBmsy()
    {
        var msy = Plain.CreateStockReader().Read(Point(Plain, ("log_B0", 6))).Msy;
        var fisheries = Usual.Fleets.Zip(msy.F, (fleet, f) => fleet with { InitialF = new FixedValue(f) });
        var model = new BcModel(Usual with { Fleets = [.. fisheries, .. Usual.Fleets.Skip(3)] }, Data);

        Assert.Equal(
            1,
            model.CreateStockReader().Read(Point(model, ("log_B0", 6))).SpawningBiomass[0]
                / msy.SpawningBiomass,
            1e-10
        );
    }

    [Fact]
    public void AnInitialFThatLosesTheStockHasNoDensityAndIsNamed()
    {
        var model = new BcModel(With(fleet => fleet with { InitialF = new FixedValue(5) }, "trawl"), Data);
        var parts = model.CreateObjectiveParts()(Point(model));

        Assert.Equal(double.PositiveInfinity, parts.Objective);
        Assert.Contains("the initial_F prior", parts.UndefinedTerms);
    }

    [Fact]
    public void OnceFishHaveStoppedGrowingThePlusGroupChangesNothing()
    {
        // Such fish differ in nothing but age, so the older classes must add up to the plus group that they replace.
        var grown = Usual with
        {
            Sexes = [.. Usual.Sexes.Select(sex => sex with { K = 1.5 })],
            MaturityAge95 = 6,
        };
        var young = Data with { Ages = [.. Data.Ages.Select(sample => sample.Within(20))] };
        double Of(int ages, FisheryData data) => Objective(new(grown with { Ages = ages }, data));

        Assert.Equal(1, Of(70, Data) / Of(35, Data), 1e-9);
        Assert.Equal(1, Of(70, young) / Of(20, Data), 1e-9);
    }

    [Fact]
    public void AgeingErrorIsCarriedOnToOlderFishOrPooledWithThem()
    {
        var data = Data with
        {
            AgeingError =
            [
                new(34, 34, 0.7),
                new(34, 35, 0.3),
                new(35, 33, 0.1),
                new(35, 34, 0.2),
                new(35, 35, 0.7),
            ],
        };
        double[] Row(BcSettings settings, int age, int from) =>
            [
                .. Enumerable
                    .Range(from - 1, 3)
                    .Select(read => new BcObservations(settings, data).AgeingError[age - 1, read]),
            ];

        Assert.Equal([0, 0, 1], Row(Usual with { Ages = 40 }, age: 38, from: 36));
        Assert.Equal(
            [0.1, 0.2, 0.7],
            Row(Usual with { Ages = 40, ExtendAgeingError = true }, age: 38, from: 36)
        );
        Assert.Equal([0, 0, 1], Row(Usual with { Ages = 34 }, age: 34, from: 32));
    }

    [Fact]
    public void TheSimulatorMakesDataWhoseScoreHasAMeanOfZero()
    {
        // Over the prior and the data, every slope of the log posterior at the truth has mean 0, if the two sets of equations agree.
        var variant = Everything.Generative(36);
        Dictionary<string, double>[] slopes =
        [
            .. Enumerable
                .Range(0, 40)
                .Select(i =>
                {
                    var trial = variant.Simulate(new(1, "", "", i));
                    double[] gradient = new double[trial.Truth.Length];
                    var terms = trial.Model.CreateObjectiveParts()(trial.Truth).Likelihood;
                    double landings =
                        2 * terms.Where(term => term.Component == "catch").Sum(term => term.Value);
                    trial.Model.Target("").CreateDensity().Evaluate(trial.Truth, gradient);
                    return trial
                        .Model.ParameterNames.Zip(gradient)
                        .Append(("landings", landings - 3 * 36))
                        .ToDictionary();
                }),
        ];

        Assert.All(slopes[0].Keys.Where(name => !name.Contains("harvest") && !name.Contains("index")), name =>
            Assert.True(
                Math.Abs(slopes.Sum(each => each[name]))
                    < 4 * Math.Sqrt(slopes.Sum(each => each[name] * each[name])),
                name
            )
        );
    }
}

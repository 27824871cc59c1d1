using CsCheck;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using Sablefish.Bayes.Autodiff;
using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.Nsei;
using Sablefish.Bayes.Sampling;

namespace Sablefish.Bayes.Tests.Nsei;

public sealed class NseiModelTests
{
    public static TheoryData<string> Variants =>
        [
            "",
            "model = { preset = \"published\", last_year = 2001 }",
            "model = { catch_equation = \"balanced\", estimate_M = true, age_likelihood = \"dirichlet_multinomial\" }",
            "model = { sigma_R = 1.2, fixed = { log_R_mean = 13, rec_dev_1981 = 0.5, init_dev_20 = -1 } }",
        ];

    [Theory]
    [MemberData(nameof(Variants))]
    public void TheGradientIsTheSlopeOfTheDensity(string toml)
    {
        var target = Model(toml).Target("");
        var point = Jittered(target.Start);
        var coordinates = target.Coordinates(point);

        var inside = coordinates.FromParameters([point])[0];
        foreach (
            var (density, at) in new[]
            {
                (target.CreateDensity(), point),
                (coordinates.CreateDensity(), inside),
            }
        )
        {
            double[] gradient = new double[at.Length],
                unused = new double[at.Length];
            density.Evaluate(at, gradient);
            for (var i = 0; i < at.Length; i++)
            {
                var slope =
                    (
                        density.Evaluate(Moved(at, i, 1e-5), unused)
                        - density.Evaluate(Moved(at, i, -1e-5), unused)
                    ) / 2e-5;
                Assert.Equal(slope, gradient[i], tolerance: 1e-4);
            }
        }
    }

    [Theory]
    [MemberData(nameof(Variants))]
    public void TheSamplingCoordinatesKeepThePosterior(string toml)
    {
        var target = Model(toml).Target("");
        var point = Jittered(target.Start);
        var coordinates = target.Coordinates(point);
        double[] inside = coordinates.FromParameters([point])[0],
            unused = new double[point.Length];

        var jacobian = Matrix<double>.Build.DenseOfColumns(
            point.Select(
                (_, i) =>
                    coordinates.ToParameters([Moved(inside, i, 1e-5), Moved(inside, i, -1e-5)])
                        is [var up, var down]
                        ? up.Zip(down, (a, b) => (a - b) / 2e-5)
                        : null
            )
        );

        Assert.All(coordinates.ToParameters([inside])[0].Zip(point), pair =>
            Assert.Equal(pair.Second, pair.First, tolerance: 1e-11)
        );
        Assert.Equal(
            target.CreateDensity().Evaluate(point, unused) + Math.Log(Math.Abs(jacobian.Determinant())),
            coordinates.CreateDensity().Evaluate(inside, unused),
            tolerance: 1e-6
        );
    }

    [Fact]
    public void ABalancedCatchAccountsForEveryDeathFromFishing()
    {
        var model = Model("model.catch_equation = \"balanced\"");
        var (history, biology) = (model.Objective.History, model.Layout.Data.Biology);
        var player = Tape.ForValues(
                [model.Objective.Point],
                [history.Numbers, history.Z, history.Landings, history.Releases]
            )
            .CreatePlayer();
        player.Set(model.Objective.Point, Jittered(model.Target("").Start));
        player.Forward();

        for (var t = 0; t < 40; t++)
        {
            var (n, z) = (player.Row(history.Numbers, t).ToArray(), player.Row(history.Z, t).ToArray());
            var killed = Enumerable
                .Range(0, 60)
                .Sum(cell =>
                    n[cell] * (1 - Math.Exp(-z[cell])) * (z[cell] - 0.1) / z[cell] * biology.Weight[cell]
                );
            Near.Relative(
                killed,
                player.Read(history.Landings)[t] + 0.16 * player.Read(history.Releases)[t],
                1e-10
            );
            var older = player.Row(history.Numbers, t + 1).ToArray().Where((_, cell) => cell % 30 > 0);
            Near.Relative(n.Zip(z, (fish, rate) => fish * Math.Exp(-rate)).Sum(), older.Sum(), 1e-12);
        }
    }

    [Fact]
    public void ReferenceRatesLeaveTheirShareOfSpawningOverALifetime()
    {
        var model = Model("model.estimate_M = true");
        var biology = model.Layout.Data.Biology;
        var rule = model.CreateAbcRule();
        var unfished = AbcRule.UnfishedPerRecruit(model.Objective, model.Layout.Settings);
        double Lifetime(double m, double f)
        {
            double alive = 0.5,
                spawned = 0;
            for (var age = 2; age < 2000; age++)
            {
                var cell = 30 + Math.Min(age, 31) - 2;
                var z = m + f / (1 + Math.Exp(-2.61 * (Math.Min(age, 31) - 5.86)));
                spawned += alive * Math.Exp(-z / 6) * biology.Weight[cell] * biology.Maturity[cell];
                alive *= Math.Exp(-z);
            }
            return spawned;
        }

        Gen.Select(Gen.Double[0.03, 0.3], Gen.Double[0.3, 0.9])
            .Sample(
                (m, share) =>
                {
                    double[] point = [.. model.Parameters.Vector.Start[..^1], Math.Log(m)];

                    Near.Relative(Lifetime(m, 0), Replay.Value(model.Objective, unfished, point), 1e-10);
                    Assert.Equal(
                        share,
                        Lifetime(m, rule.At(point).RateAt(share)) / Lifetime(m, 0),
                        tolerance: 1e-10
                    );
                },
                iter: 30,
                threads: 1
            );
    }

    [Fact]
    public void TheRateOfTheMaximumAbcIsF50()
    {
        var model = Model("");
        var (point, values) = (Jittered(model.Target("").Start), new double[model.Quantities.Count]);
        var rule = model.CreateAbcRule().At(point);
        model.Target("").CreateDerivation()(point, values);
        var named = model.Quantities.Select(quantity => quantity.Name).Zip(values).ToDictionary();

        Assert.Equal(named["F50"], rule.RateOfAbc(named["max_ABC_lb"]), tolerance: 1e-11);
        Assert.True(double.IsPositiveInfinity(rule.RateOfAbc(10 * named["biomass_next_lb"])));
    }

    [Fact]
    public void TheDirichletMultinomialOfTwoClassesIsABetaBinomial()
    {
        var theta = Var.Input(1, 1);
        var value = CountLikelihoods.DirichletMultinomial(
            new[] { 0.3, 0.7 },
            new[] { 0.4, 0.6 },
            50,
            theta,
            constant: 0
        );

        var objective = Tape.ForGradient(theta, value).CreatePlayer().Evaluate([0.2], new double[1]);

        Assert.Equal(-BetaBinomial.PMFLn(50, 0.4 * 10, 0.6 * 10, 15), objective, tolerance: 1e-10);
    }

    [Theory]
    [InlineData("MaxChange", 130, 115)]
    [InlineData("MaxChange", 110, 110)]
    [InlineData("MaxChange", 70, 85)]
    [InlineData("SlowUpFastDown", 130, 110)]
    [InlineData("SlowUpFastDown", 70, 85)]
    [InlineData("None", 70, 70)]
    public void ALimitMeasuresChangeFromAPreviousAbcOf100(string procedure, double most, double expected) =>
        Assert.Equal(
            expected,
            new AbcLimit(Enum.Parse<AbcProcedure>(procedure)).Apply(most, 100),
            tolerance: 1e-12
        );

    [Fact]
    public void APeelIsTheModelOfDataThatEndThen()
    {
        using var cut = new NseiFolder();
        foreach (var table in new[] { "catch", "indices", "ages", "lengths" })
            cut.Edit($"data/{table}.csv", "^201[5-9],.*\n", "");
        cut.Edit("data/selectivity.csv", "2019", "2014");
        var peel = Model("model.last_year = 2014");
        var point = Jittered(peel.Target("").Start);

        Assert.Equal(
            cut.Model().CreateObjectiveParts()(point).Objective,
            peel.CreateObjectiveParts()(point).Objective
        );
    }

    [Fact]
    public void ADroppedIndexValueIsAsIfMissingAndWeightsScaleTheirTerms()
    {
        using var cut = new NseiFolder();
        cut.Edit("data/indices.csv", "^2019,mark_recapture.*\n", "");
        var point = Jittered(cut.Model().Target("").Start);
        var plain = cut.Model().CreateObjectiveParts()(point);

        var changed = Model(
                "model = { drop_index_years.mark_recapture = [2019], weights.length_survey_male = 3 }"
            )
            .CreateObjectiveParts()(point);

        Assert.Equal(
            plain.Objective + 2 * plain.Likelihood.Single(term => term.Fleet == "survey_male").Value,
            changed.Objective,
            tolerance: 1e-8
        );
    }

    private static NseiModel Model(string toml)
    {
        using var folder = new NseiFolder(toml);
        return folder.Model();
    }

    private static double[] Jittered(double[] start)
    {
        var random = new RandomStream(1, "nsei", "test");
        return [.. start.Select(value => value + 0.2 * random.Normal())];
    }

    private static double[] Moved(double[] point, int place, double step) =>
        [.. point.Select((value, i) => i == place ? value + step : value)];
}

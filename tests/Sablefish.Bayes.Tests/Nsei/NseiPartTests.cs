using MathNet.Numerics.Distributions;
using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.Nsei;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Storage;

namespace Sablefish.Bayes.Tests.Nsei;

/// <summary>The preset takes any prior, and any of the shared parts.</summary>
public sealed class NseiPartTests
{
    private static readonly NseiModel Usual = Model("");

    [Fact]
    public void APriorOnTheNaturalScaleHasItsJacobian()
    {
        NseiModel own = Model("model.priors.F_mean = { kind = \"normal\", mean = 0.05, sd = 0.02 }");
        double[] point = Jittered(Usual);
        double logF = point[Usual.ParameterNames.ToList().IndexOf("log_F_mean")];

        double usualPrior = Math.Pow((logF + 3) / 2, 2) / 2;
        double ownPrior = Math.Pow((Math.Exp(logF) - 0.05) / 0.02, 2) / 2 - logF;
        Assert.Equal(Objective(Usual, point) - usualPrior + ownPrior, Objective(own, point), 1e-7);
    }

    [Theory]
    [InlineData("R_mean", 5e5, "log_R_mean")]
    [InlineData("q_fishery_1995", 1e-7, "log_q_fishery_1995")]
    [InlineData("sigma_R", 0.9, "log_sigma_R")]
    [InlineData("rec_dev_2016", 0.7, "rec_dev_2016")]
    [InlineData("F_dev", 0.1, "F_dev_")]
    public void AFixedValueLeavesTheLikelihoodOfThatValue(string name, double value, string columns)
    {
        NseiModel held = Model(
            FormattableString.Invariant($"model.priors.{name} = {{ kind = \"fixed\", value = {value:R} }}")
        );
        double unconstrained = columns.StartsWith("log_", StringComparison.Ordinal) ? Math.Log(value) : value;
        Dictionary<string, double> whole = Usual
            .ParameterNames.Zip(Jittered(Usual))
            .ToDictionary(
                each => each.First,
                each => each.First.StartsWith(columns, StringComparison.Ordinal) ? unconstrained : each.Second
            );
        double[] point = [.. held.ParameterNames.Select(column => whole[column])];

        Assert.Equal(
            Usual.ParameterNames.Where(column => !column.StartsWith(columns, StringComparison.Ordinal)),
            held.ParameterNames
        );
        double Likelihood(NseiModel model, double[] at) =>
            model.CreateObjectiveParts()(at).Likelihood.Sum(term => term.Value);
        Near.Relative(Likelihood(Usual, [.. whole.Values]), Likelihood(held, point), 1e-12);
        SamplingCoordinates coordinates = held.Target("").Coordinates(point);
        double density = coordinates
            .CreateDensity()
            .Evaluate(coordinates.FromParameters([point])[0], new double[point.Length]);
        Near.Relative(-Objective(held, point), density, 1e-10);
    }

    [Theory]
    [InlineData("priors.F_dev = { kind = \"lognormal\", median = 1, sd = 1 }", "only a positive parameter")]
    [InlineData("priors.R_mena = { kind = \"fixed\", value = 1 }", "R_mean")]
    [InlineData("recruitment = \"beverton_holt\"", "a prior is required")]
    [InlineData("fleets.mark_recapture.selectivity = \"logistic\"", "mark_recapture")]
    public void APartThatCannotBeMadeIsRefused(string toml, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Model($"model.{toml}")).Message);

    [Fact]
    public void AnEstimatedCurveAtTheTablesValuesGivesTheTablesFit()
    {
        using NseiFolder folder = new();
        folder.Edit("data/selectivity.csv", "^(survey,\\w+,\\d+,\\d+),.*$", "$1,5.5,2");
        NseiModel tabled = folder.Model();
        NseiModel estimated = Model(
            """
            [model.fleets.survey]
            selectivity = "logistic"
            alpha = { kind = "normal", mean = 5, sd = 1 }
            beta = { kind = "normal", mean = 2, sd = 1 }
            """
        );
        double[] point = Jittered(tabled);

        Assert.Equal(
            ["log_alpha_survey", "log_beta_survey"],
            estimated.ParameterNames.Except(tabled.ParameterNames)
        );
        ObjectiveParts parts = estimated.CreateObjectiveParts()([
            .. point,
            Math.Log(5.5),
            Math.Log(Math.Log(19) / 2),
        ]);
        Assert.All(tabled.CreateObjectiveParts()(point).Likelihood.Zip(parts.Likelihood), pair =>
            Near.Relative(pair.First.Value, pair.Second.Value, 1e-10)
        );
    }

    [Fact]
    public void OtherPartsHaveAGradientThatIsTheSlopeOfTheDensity()
    {
        NseiModel model = Model(
            """
            [model]
            recruitment = "ricker"
            priors.h = { kind = "lognormal", median = 0.8, sd = 0.3 }
            age_likelihood = "logistic_normal"
            length_likelihood = "dirichlet_multinomial"
            fleets.fishery = { selectivity = "normal", alpha = { kind = "normal", mean = 12, sd = 2 }, beta = { kind = "normal", mean = 6, sd = 1 } }
            """
        );
        ILogDensity density = model.Target("").CreateDensity();
        double[] point = Jittered(model);
        double[] gradient = new double[point.Length];
        density.Evaluate(point, gradient);

        double At(int place, double step) =>
            density.Evaluate(
                [.. point.Select((x, i) => i == place ? x + step : x)],
                new double[point.Length]
            );
        Assert.Equal(116 + 5, point.Length);
        Assert.All(gradient, (slope, i) => Assert.Equal((At(i, 1e-5) - At(i, -1e-5)) / 2e-5, slope, 1e-3));
    }

    [Fact]
    public void ACurveWithASteepnessOfOneIsTheMean()
    {
        NseiModel curved = Model(
            "model = { recruitment = \"beverton_holt\", priors.h = { kind = \"fixed\", value = 1 } }"
        );

        Near.Relative(Objective(Usual, Jittered(Usual)), Objective(curved, Jittered(Usual)), 1e-12);
    }

    [Theory]
    [InlineData("")]
    [InlineData("model.age_likelihood = \"dirichlet_multinomial\"")]
    [InlineData("model.length_likelihood = \"dirichlet_multinomial\"")]
    public void TheLogProbabilitiesChangeAsTheLikelihoodDoes(string toml)
    {
        NseiModel model = Model(toml);
        double Gap(double[] point) =>
            model.Describe().Fit(point).LogProbability.Values.Sum()
            + model.CreateObjectiveParts()(point).Likelihood.Sum(term => term.Value);

        // The samples of ages and of each sex's lengths, the landings and the three indices.
        Assert.Equal(41 * 3 + 40 + 40 + 23 + 12, model.Describe().Fit(Jittered(model)).LogProbability.Count);
        Assert.Equal(Gap(model.Parameters.Vector.Start), Gap(Jittered(model)), 1e-6);
    }

    [Fact]
    public void ASampleOfTwoClassesHasABinomialProbabilityAtTheRootOfItsSize()
    {
        CountsAsRead likelihood = new(constant: 0);
        BinnedSample sample = likelihood.Bin(
            new(2000, "", Models.Data.Sex.Both, 0, [0.3, 0.7]) { SampleSize = 100 },
            2
        )!;
        IRecordedFit fit = likelihood.Fit(Usual.Objective.Recording, [sample], new[] { 0.4, 0.6 }, _ => 0);
        FittedWriter writer = new(2, new Replay(Usual.Objective, fit.Described).At(Jittered(Usual)));

        fit.Describe(writer);

        Assert.Equal(Binomial.PMFLn(0.4, 10, 3), writer.Values.LogProbability[0], 1e-10);
    }

    private static NseiModel Model(string toml)
    {
        using NseiFolder folder = new(toml);
        return folder.Model();
    }

    private static double Objective(NseiModel model, double[] point) =>
        model.CreateObjectiveParts()(point).Objective;

    private static double[] Jittered(NseiModel model)
    {
        RandomStream random = new(1, "nsei", "parts");
        return [.. model.Parameters.Vector.Start.Select(value => value + 0.2 * random.Normal())];
    }
}

using Sablefish.Bayes.Models;
using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Storage.Tests.Inputs;

public class PartKeyTests
{
    private const string DoubleNormal = """
        [cases.dome.model.fleets.trap]
        selectivity = "double_normal"
        peak = { kind = "normal", mean = 60, sd = 5 }
        top = { kind = "fixed", value = -3 }
        ascent = { kind = "normal", mean = 4, sd = 1 }
        descent = { kind = "normal", mean = 5, sd = 1 }
        initial = { kind = "fixed", value = -999 }
        final = { kind = "normal", mean = -1, sd = 1 }

        """;

    private static readonly Assessment Bc = AssessmentLoader.Load(new("bc"));
    private static readonly IStockModel Plain = Bc.Models[0].Model;

    [Fact]
    public void ACaseMayChooseAShapeWithOtherParametersAndEachBlockHasThemAll()
    {
        using Stock stock = new(
            DoubleNormal + "blocks = [{ from = 2002, top = { kind = \"normal\", mean = 0, sd = 1 } }]"
        );

        IEnumerable<string> names = stock.Load().Model("dome").Model.ParameterNames;

        string[] expected =
        [
            "log_peak_trap",
            "log_peak_trap_2002",
            "top_trap_2002",
            "ascent_trap",
            "ascent_trap_2002",
            "descent_trap",
            "descent_trap_2002",
            "final_trap",
            "final_trap_2002",
        ];
        Assert.Equal(
            expected,
            names
                .Where(name =>
                    name.EndsWith("_trap", StringComparison.Ordinal)
                    || name.EndsWith("_trap_2002", StringComparison.Ordinal)
                )
                .Except(["log_harvest_trap_2002"])
        );
    }

    [Fact]
    public void TheSdOfRecruitmentMayBeEstimated()
    {
        IStockModel model = With("priors.sigma_R = { kind = \"lognormal\", median = 0.8, sd = 0.25 }");

        // A log-normal prior and the Jacobian together make ln sigma_R normal.
        double prior = 0.5 * Math.Pow(Math.Log(0.6 / 0.8) / 0.25, 2);
        double known = Objective(With("sigma_R = 0.6"), ("rec_dev_2016", 1.5));
        Assert.Equal(
            known + prior,
            Objective(model, ("rec_dev_2016", 1.5), ("log_sigma_R", Math.Log(0.6))),
            1e-8
        );
    }

    [Fact]
    public void OneYearOfAYearlyParameterMayBeFixed()
    {
        IStockModel model = With("priors.rec_dev_2016 = { kind = \"fixed\", value = 1.5 }");

        Assert.Equal(["rec_dev_2016"], Plain.ParameterNames.Except(model.ParameterNames));
        Assert.Equal(Objective(Plain, ("rec_dev_2016", 1.5)), Objective(model), 1e-8);
    }

    [Fact]
    public void APriorOnOneYearIsAddedToThatOfItsProcess()
    {
        IStockModel model = With("priors.rec_dev_2016 = { kind = \"normal\", mean = 2, sd = 0.25 }");

        Assert.Equal(
            Objective(Plain, ("rec_dev_2016", 1.5)) + 2,
            Objective(model, ("rec_dev_2016", 1.5)),
            1e-8
        );
    }

    [Theory]
    [InlineData("priors.sigma_r = { kind = \"fixed\", value = 1 }", "Did you mean 'sigma_R'?")]
    [InlineData(
        "priors.harvest_trap_2010 = { kind = \"fixed\", value = 1 }",
        "Did you mean 'harvest_trap_200"
    )]
    [InlineData("priors.b0.weight = 3", "Did you mean 'B0'?")]
    [InlineData("priors.sigma_R = { kind = \"beta\", a = 2, b = 2 }", "beta prior suits only")]
    [InlineData("priors.sigma_R = { kind = \"fixed\", value = -1 }", "cannot be fixed at -1")]
    [InlineData("priors.sigma_R = { kind = \"fixed\", value = 60 }", "sd of a logarithm")]
    [InlineData("priors.harvest_trap_2001 = { kind = \"fixed\", value = 0 }", "cannot be fixed at 0")]
    [InlineData("priors.rec_dev = { kind = \"lognormal\", median = 1, sd = 1 }", "only a positive parameter")]
    [InlineData("priors.alpha_trap = { kind = \"fixed\", value = 60 }", "among its fleet's keys")]
    [InlineData("recruitment = \"mean\"", "rests on MSY")]
    [InlineData("recruitment = \"riker\"", "Did you mean 'ricker'?")]
    [InlineData("fleets.trap.age_likelihood = \"multinomal\"", "Did you mean 'multinomial'?")]
    [InlineData("fleets.trap.peak = { kind = \"fixed\", value = 60 }", "unknown key")]
    public void AMisusedKeyIsRefusedAtItsLine(string key, string cause)
    {
        using Stock stock = new($"[model]\nages = 35\n{key}\n");

        InputException refusal = stock.Refusal();

        Assert.Contains(cause, refusal.Cause);
        Assert.Equal(6, refusal.Line);
    }

    [Theory]
    [InlineData("model.recruitment = \"ricker\"", "priors.h: a prior is required")]
    [InlineData("model.fleets.trap.selectivity = \"double_normal\"", "peak: a prior is required")]
    [InlineData(DoubleNormal + "alpha.mean = 60", "unknown key 'model.fleets.trap.alpha'")]
    public void APartTakesItsOwnPriorsAndNoOthers(string config, string cause)
    {
        using Stock stock = new(config);

        Assert.Contains(cause, stock.Refusal().Cause);
    }

    private static IStockModel With(string keys) => Bc.Derive(Bc.Models[0], "variant", keys).Model;

    /// <summary>At the plain model's start, but for the values given.</summary>
    private static double Objective(IStockModel model, params (string Name, double Value)[] given)
    {
        Dictionary<string, double> values = given
            .Concat(Plain.ParameterNames.Zip(Plain.Target("").Start))
            .DistinctBy(each => each.Item1)
            .ToDictionary();
        return model.CreateObjectiveParts()([.. model.ParameterNames.Select(name => values[name])]).Objective;
    }
}

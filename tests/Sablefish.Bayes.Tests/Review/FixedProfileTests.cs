using Sablefish.Bayes.Reviewing;
using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Tests;

public sealed class FixedProfileTests : IDisposable
{
    private const string FixedSteepness = "priors.h = { kind = \"fixed\", value = 0.7 }";

    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    private string Config(string name, string steepness)
    {
        string folder = SmallStock.Copy(
            Places.Repository("tests/reported/profile-fixed-parameter"),
            scratch[name]
        );
        string config = Path.Combine(folder, "config.toml");
        File.WriteAllText(config, File.ReadAllText(config).Replace(FixedSteepness, steepness));
        return config;
    }

    private async Task<double[]> DataTerm(string name, string steepness)
    {
        Outcome outcome = await Shell.Sablefish([
            "sensitivity",
            Config(name, steepness),
            "--profile",
            "h",
            "--values",
            "0.5,0.7,0.9",
            "--out",
            scratch[$"{name}-out"],
            "--format",
            "csv",
        ]);
        return
        [
            .. outcome
                .Exits(0)
                .Rows.Where(row => row["component"] == "data")
                .Select(row => row.Number("nll")),
        ];
    }

    [Theory]
    [InlineData(FixedSteepness)]
    [InlineData("priors.h = { kind = 'beta', a = 2, b = 2 }\nfixed.logit_h = 0")]
    public async Task AFixedParameterHasTheProfileThatItWouldHaveIfItWereEstimated(string steepness)
    {
        double[] estimated = await DataTerm("free", "priors.h = { kind = 'beta', a = 12, b = 4 }");

        double[] held = await DataTerm("held", steepness);

        Assert.Equal(estimated, held, (one, other) => Math.Abs(one - other) < 1e-3);
        Assert.NotEqual(held[0], held[2], 1e-2);
    }

    [Theory]
    [InlineData("bc-2009", "h")]
    [InlineData("bc-2009", "M")]
    [InlineData("nsei", "M")]
    [InlineData("transboundary", "h_R1")]
    public void EachPointHoldsThatParameterAloneAtAnotherValue(string config, string parameter)
    {
        Assessment assessment = AssessmentLoader.Load(new(config));
        static Dictionary<string, double> Held(ConfiguredModel model) =>
            model
                .Model.Describe()
                .Parameters.Where(info => info.Value is not null)
                .ToDictionary(info => info.Name, info => Math.Round(info.Value.Value, 8));
        Dictionary<string, double> expected = Held(assessment.Models[0]);
        expected[parameter] = 0.3;

        ConfiguredModel point = StudyPlans
            .Profile(assessment, parameter, [0.3, 0.4], default)
            .Bind(assessment)[0];

        Assert.Equal(expected, Held(point));
        Assert.Equal(assessment.Models[0].Model.ParameterNames, point.Model.ParameterNames);
    }

    [Fact]
    public void TheUsualValuesLieAboutTheFixedOneAndWithinItsBounds()
    {
        Assessment assessment = AssessmentLoader.Load(
            new(Config("high", FixedSteepness.Replace("0.7", "0.8")))
        );

        Assert.Equal(
            [0.48, 0.56, 0.64, 0.72, 0.8, 0.88, 0.96],
            StudyPlans.Profile(assessment, "h", null, default).Values
        );
    }
}

using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.Spatial;
using Sablefish.Bayes.Sampling;
using static Sablefish.Bayes.Tests.Spatial.SpatialPosteriorTests;
using static Sablefish.Bayes.Tests.Spatial.TransboundaryFolder;

namespace Sablefish.Bayes.Tests.Spatial;

/// <summary>What the spatial model takes from the shared parts: priors by name, shapes and likelihoods.</summary>
public class SpatialPartsTests
{
    private static readonly SpatialModel Usual = new(Everything, Aged);

    [Theory]
    [InlineData("R0_R2", "log_R0_R2")]
    [InlineData("M_R3", "log_M_R3")]
    [InlineData("h_R1", "logit_h_R1")]
    [InlineData("q_AK_VAST_W", "log_q_AK_VAST_W")]
    [InlineData("p1_BC_TRAP", "log_p1_BC_TRAP")]
    [InlineData("theta_WC_FIX", "log_theta_WC_FIX")]
    [InlineData("rec_dev_R3_1970", "rec_dev_R3_1970")]
    public void AParameterFixedByNameHasTheLikelihoodAndTheStockOfThatValue(string name, string column)
    {
        double[] point = CheckPoint(Usual);
        int place = Usual.ParameterNames.ToList().IndexOf(column);
        double natural = Usual
            .Describe()
            .Parameters.First(row => row.Columns.Contains(column))
            .Natural(point[place]);
        SpatialModel model = With(Everything, name, new FixedValue(natural));
        double[] rest = [.. point.Where((_, i) => i != place)];

        Assert.Equal(Usual.ParameterNames.Except([column]), model.ParameterNames);
        Assert.Equal(LogLikelihood(Usual, point), LogLikelihood(model, rest), 1e-8);
        Assert.Equal(
            Usual.CreateDrawReader()(point).Catchability,
            model.CreateDrawReader()(rest).Catchability,
            (a, b) => Math.Abs(a - b) < 1e-12
        );
    }

    [Fact]
    public void OneStocksMortalityCanDifferWhereNoneIsEstimated()
    {
        SpatialSettings known = Everything with { EstimateM = false, M = 0.1 };
        SpatialModel byName = With(known, "M_R2", new FixedValue(0.15));
        Dictionary<string, double> held = Printed.Stocks.ToDictionary(
            stock => $"log_M_{stock.Name}",
            stock => Math.Log(stock.Name == "R2" ? 0.15 : 0.1)
        );
        SpatialModel estimated = new(known with { EstimateM = true, Fixed = held }, Aged);

        Assert.Equal(
            LogLikelihood(estimated, CheckPoint(byName)),
            LogLikelihood(byName, CheckPoint(byName)),
            1e-8
        );
    }

    [Fact]
    public void APriorByNameTakesThePlaceOfTheUsualOneInEvalAndInTheChains()
    {
        SpatialModel model = With(Everything, "q_AK_VAST_W", new NormalPrior(0.5, 0.2));
        double[] point = CheckPoint(Usual);
        double logQ = point[Usual.ParameterNames.ToList().IndexOf("log_q_AK_VAST_W")];
        double usual = -MathNet.Numerics.Distributions.Normal.PDFLn(Math.Log(0.3), 2, logQ);
        double own = -MathNet.Numerics.Distributions.Normal.PDFLn(0.5, 0.2, Math.Exp(logQ)) - logQ;
        double objective = model.CreateObjectiveParts()(point).Objective;
        SamplingCoordinates coordinates = model.Target("").Coordinates(point);
        double[] moved = coordinates.FromParameters([point])[0];

        Assert.Equal(Usual.CreateObjectiveParts()(point).Objective - usual + own, objective, 1e-8);
        Assert.Equal(
            coordinates.CreateToParameters()([.. moved]) - objective,
            coordinates.CreateDensity().Evaluate(moved, new double[moved.Length]),
            1e-7
        );
    }

    [Fact]
    public void AListedShapeServesAsAForm()
    {
        // The listed normal curve is the dome with two equal sides and no floor.
        static SpatialModel Of(string form, params double[] values)
        {
            SpatialCurve curve = new(
                "any",
                CurveForm.All.Single(each => each.Name == form),
                values,
                new double[values.Length]
            );
            return new(
                Everything,
                Aged with
                {
                    Curves = [.. Aged.Curves.Select(each => each.Name == "BC_TRAP" ? curve : each)],
                }
            );
        }
        SpatialModel dome = Of("dome_length", 62, 9, 9, 0);

        Assert.Equal(
            LogLikelihood(dome, CheckPoint(dome)),
            LogLikelihood(Of("normal_length", 62, 9), CheckPoint(dome)),
            1e-8
        );
    }

    [Fact]
    public void TheMultinomialIsTheLimitOfAGreatTheta()
    {
        Dictionary<string, double> great = Usual
            .ParameterNames.Where(name => name.StartsWith("log_theta", StringComparison.Ordinal))
            .ToDictionary(name => name, _ => 15.0);
        SpatialModel limit = new(Everything with { Fixed = great }, Aged);
        SpatialModel model = new(Everything with { AgeLikelihood = Multinomial.Kind }, Aged);

        Assert.Equal(limit.ParameterNames, model.ParameterNames);
        Assert.Equal(LogLikelihood(limit, CheckPoint(model)), LogLikelihood(model, CheckPoint(model)), 1e-2);
    }

    private static SpatialModel With(SpatialSettings settings, string name, Prior prior) =>
        new(settings with { Priors = new Dictionary<string, Prior> { [name] = prior } }, Aged);

    private static double LogLikelihood(SpatialModel model, double[] point) =>
        -model.CreateObjectiveParts()(point).Likelihood.Sum(term => term.Value);
}

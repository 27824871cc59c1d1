using MathNet.Numerics.LinearAlgebra;
using Sablefish.Bayes.Models;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Storage;
using Sablefish.Bayes.Storage.Config;
using static System.FormattableString;

namespace Sablefish.Bayes.Tests.General;

/// <summary>The general family's keys for recruitment, the first year and F.</summary>
public sealed class RecruitmentTests : IDisposable
{
    private const string Numbers = "initial_numbers = { millions = [9, 8, 7, 6, 5, 4, 3, 2, 1] }";
    private const string Slope = "priors.covariate_slope = { kind = \"normal\", mean = 0.3, sd = 1 }";

    private readonly ScratchFolder scratch = new();
    private readonly SimulatedStock stock = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void AutocorrelatedDeviationsHaveTheDensityOfAStationarySeries()
    {
        const double Rho = 0.6;
        AgeStructuredModel model = Load(
            "first_rec_year = 1996",
            Invariant($"priors.rho_R = {{ kind = \"fixed\", value = {Rho} }}")
        );
        Vector<double> deviations = CreateVector.DenseOfEnumerable(stock.Deviations.Values);
        double variance = SimulatedStock.SigmaR * SimulatedStock.SigmaR / (1 - Rho * Rho);
        Matrix<double> covariance = CreateMatrix.Dense(deviations.Count, deviations.Count, (i, j) =>
            variance * Math.Pow(Rho, Math.Abs(i - j))
        );

        double term = model
            .CreateObjectiveParts()(Truth(model))
            .Prior.Single(each => each.Component == "recruitment")
            .Value;

        Assert.Equal(
            0.5 * (deviations * covariance.Solve(deviations) + covariance.Cholesky().DeterminantLn),
            term,
            1e-9
        );
    }

    [Fact]
    public void ACovariateMultipliesYearClassesAndLeavesTheirMeanAlone()
    {
        double[] temperatures = [.. Enumerable.Range(0, 25).Select(t => 12 + Math.Sin(t))];
        Directory.CreateDirectory(scratch["data"]);
        File.WriteAllLines(
            scratch["data/covariate.csv"],
            ["year,value", .. temperatures.Select((x, t) => Invariant($"{1996 + t},{x}"))]
        );
        AgeStructuredModel model = Load("rec_deviations = false", Slope);

        FittedStock fitted = model.CreateStockReader().Read(model.Parameters.Vector.Start);

        Assert.Equal(1, fitted.Strengths[..^1].Average(), 1e-12);
        Assert.Equal(
            0.3 * (temperatures[1] - temperatures[4]),
            Math.Log(fitted.Strengths[1] / fitted.Strengths[4]),
            1e-12
        );
        double ofCovariate = 0.09 * temperatures.Average(x => Math.Pow(x - temperatures.Average(), 2));
        Assert.Equal(Math.Sqrt(0.25 + ofCovariate), fitted.YearClasses.Sd, 1e-12);
    }

    [Fact]
    public async Task AnEstimatedSigmaAndFCoverTheTruth()
    {
        AgeStructuredModel model = Load(
            "priors.sigma_R = { kind = \"uniform\", lower = 0.05, upper = 2 }",
            "fleets.trawl.F = { kind = \"log_uniform\" }",
            "fleets.trawl.tau_catch = 0.02"
        );

        FitResult fit = await Fit.RunAsync(model.Target(""), new(), new(1, CancellationToken.None));

        Assert.True(fit.Verdict.Converged);
        foreach (
            (string column, double truth) in new[]
            {
                ("logit_sigma_R", Math.Log(0.45 / 1.5)),
                ("log_F_trawl_2011", Math.Log(0.45)),
            }
        )
        {
            VariableSummary posterior = Convergence.Summarise(fit.Draws[column], fit.Draws.Chains);
            Assert.Equal(truth, posterior.Mean, 3 * posterior.Sd);
            Assert.InRange(posterior.Sd, 0, 0.5);
        }
    }

    [Fact]
    public async Task BoundsThatTheDataPressOnHoldTheModeAndEveryDraw()
    {
        AgeStructuredModel model = Load("rec_dev_bounds = [-0.5, 0.5]");

        FitResult fit = await Fit.RunAsync(
            model.Target(""),
            new() { Draws = 300 },
            new(1, CancellationToken.None)
        );

        Assert.True(fit.Mode.Converged);
        Assert.InRange(
            model
                .ParameterNames.Zip(fit.Mode.Position)
                .Where(each => each.First.StartsWith("rec_dev", StringComparison.Ordinal))
                .Max(each => each.Second),
            0.48,
            0.5
        );
        Assert.All(stock.Deviations.Keys.SelectMany(year => fit.Draws[$"rec_dev_{year}"].ToArray()), d =>
            Assert.InRange(d, -0.5, 0.5)
        );
        Assert.Equal(0, fit.Verdict.Divergences);

        // No data inform the last year class, so it has the sd of a normal that is cut off at one sd on each side.
        VariableSummary last = Convergence.Summarise(fit.Draws["rec_dev_2021"], fit.Draws.Chains);
        Assert.Equal(0.5 * 0.53956, last.Sd, 4 * last.McseSd);
    }

    [Theory]
    [InlineData("one below 0 and one above", "rec_dev_bounds = [1, 5]")]
    [InlineData("two years in rising order", "rec_dev_sum_to_zero = [2010, 2000]")]
    [InlineData("must name years that have deviations", "rec_dev_sum_to_zero = [1950, 1960]")]
    [InlineData(
        "each year once",
        "rec_dev_weights = [{ from = 2000, to = 2005, weight = 2 }, { from = 2005, to = 2009, weight = 1 }]"
    )]
    [InlineData("each age from 2 to 10", "initial_numbers = { millions = [3, 2, 1] }")]
    [InlineData("neither an initial_F nor an earlier", Numbers, "first_rec_year = 1990")]
    [InlineData("needs a table covariate", Slope)]
    [InlineData("needs a table catch_numbers", "fleets.trawl.catch_in = \"numbers\"")]
    [InlineData("cv", "fleets.trawl.tau_catch = \"cv\"")]
    [InlineData("needs an initial_F", "fleets.trawl.equilibrium_catch = { amount = 100, sd = 0.1 }")]
    [InlineData("cannot be estimated", "removal = \"pope\"", "fleets.trawl.F = { kind = \"uniform\" }")]
    [InlineData("must start below F_max", "fleets.trawl.F = { kind = \"uniform\", start = 4 }")]
    public void KeysThatDefineNoModelAreRefused(string cause, params string[] keys) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Load(keys)).Message);

    private double[] Truth(AgeStructuredModel model) =>
        [.. model.ParameterNames.Select(name => stock.Truth()[name])];

    private AgeStructuredModel Load(params string[] keys)
    {
        string config = stock.Write(
            scratch.Root,
            $"{SimulatedStock.Config}\n[cases.changed.model]\n{string.Join('\n', keys)}"
        );
        return (AgeStructuredModel)
            AssessmentLoader.Load(new(config) { Models = ["changed"] }).Models[0].Model;
    }
}

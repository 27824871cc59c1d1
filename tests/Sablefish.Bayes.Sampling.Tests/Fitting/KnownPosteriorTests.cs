using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using Sablefish.Bayes.Autodiff;
using static Sablefish.Bayes.Autodiff.Functions;
using static Sablefish.Bayes.Sampling.Tests.Targets;

namespace Sablefish.Bayes.Sampling.Tests;

public class KnownPosteriorTests
{
    [Theory]
    [InlineData(Algorithm.Nuts, Metric.Dense)]
    [InlineData(Algorithm.Nuts, Metric.Diagonal)]
    [InlineData(Algorithm.StaticHmc, Metric.Dense)]
    public async Task ACorrelatedNormalWithScalesFarApart(Algorithm algorithm, Metric metric)
    {
        const int Dimension = 8;
        // Stan's shrinkage swamps an sd under 0.001, so the diagonal metric gets the larger scales only.
        double stretch = metric == Metric.Diagonal ? 1e3 : 1;
        var sampler = new Sampler(x => CorrelatedNormal(x / stretch), new double[Dimension]);
        var posterior = await sampler.SampleAsync(new() { Algorithm = algorithm, Metric = metric });

        Assert.True(posterior.Converged);
        double[] Standardised(int i) =>
            [.. posterior.Draws.Column($"x[{i + 1}]").Select(x => x / stretch / Scale(i, Dimension))];
        double[][] z = [.. Enumerable.Range(0, Dimension).Select(Standardised)];
        for (int i = 0; i < Dimension; i++)
            HasMoments(z[i], 0, 1, $"x{i}");
        HasMoments([.. z[3].Zip(z[4], (a, b) => a * b)], 0.9, Math.Sqrt(1 + 0.81), "a product");
    }

    [Fact]
    public async Task AHeavyTailedPosteriorHasItsQuantiles()
    {
        var posterior = await new Sampler(x => -2 * Sum(Log(1 + Square(x) / 3)), new double[4]).SampleAsync(
            new() { Draws = 5000 }
        );

        foreach (string name in posterior.Draws.Names.Where(name => name[0] == 'x'))
        {
            var summary = Convergence.Summarise(posterior.Draws[name], 4);
            Near(StudentT.InvCDF(0, 1, 3, 0.05), summary.Q5, summary.McseQ5, name);
            Near(0, summary.Q50, summary.McseQ50, name);
            Near(StudentT.InvCDF(0, 1, 3, 0.95), summary.Q95, summary.McseQ95, name);
        }
    }

    [Fact]
    public async Task ASkewedPosteriorIsUnchangedByItsBends()
    {
        var target = Target(2, LogGammaOfShapeTwo) with { Bends = [new(0, 0, 1), new(1, 1, -0.5)] };

        var fit = await Sample(target, new() { Draws = 5000, TargetAcceptance = 0.95 });

        foreach (string name in target.ParameterNames)
            HasMoments(
                fit.Draws[name],
                SpecialFunctions.DiGamma(2),
                Math.Sqrt(Math.PI * Math.PI / 6 - 1),
                name
            );
    }

    [ReferenceFact]
    public Task EightSchools()
    {
        var data = Read("eight_schools");
        return Matches("eight_schools_noncentered", new double[10], x =>
        {
            Var z = x[..8],
                mu = x[8],
                tau = Exp(x[9]),
                theta = mu + tau * z;
            Var prior = StandardNormal(z) + StandardNormal(mu / 5) - Log(1 + Square(tau / 5)) + x[9];
            Var logDensity = prior + StandardNormal((Vector(data, "y") - theta) / Vector(data, "sigma"));
            return (logDensity, [.. Indexed("theta", theta), ("mu", mu), ("tau", tau)]);
        });
    }

    [ReferenceFact]
    public Task KidScores()
    {
        var data = Read("kidiq");
        return Matches("kidscore_momiq", [0, 0, 3], x =>
        {
            Var sigma = Exp(x[2]),
                residuals = Vector(data, "kid_score") - x[0] - x[1] * Vector(data, "mom_iq");
            Var logDensity =
                StandardNormal(residuals / sigma)
                - (residuals.Length - 1) * x[2]
                - Log(1 + Square(sigma / 2.5));
            return (logDensity, [.. Indexed("beta", x[..2]), ("sigma", sigma)]);
        });
    }

    [ReferenceFact]
    public Task Garch()
    {
        var data = Read("garch");
        return Matches("garch11", new double[4], x =>
        {
            Var mu = x[0],
                alpha0 = Exp(x[1]),
                alpha1 = Logistic(x[2]),
                share = Logistic(x[3]),
                beta1 = (1 - alpha1) * share;
            Var squares = Square(Vector(data, "y") - mu),
                shocks = alpha0 + alpha1 * squares;
            List<Var> variances = [Math.Pow((double)data["sigma1"], 2)];
            for (int t = 1; t < squares.Length; t++)
                variances.Add(shocks[t - 1] + beta1 * variances[^1]);
            Var variance = Stack(variances)[..],
                jacobian = x[1] + Log(alpha1) + 2 * Log(1 - alpha1) + Log(share * (1 - share));
            Var logDensity = jacobian - 0.5 * Sum(Log(variance) + squares / variance);
            return (logDensity, [("mu", mu), ("alpha0", alpha0), ("alpha1", alpha1), ("beta1", beta1)]);
        });
    }

    [ReferenceFact]
    public Task Autoregression()
    {
        double[] y = Vector(Read("arK"), "y");
        return Matches("arK", new double[7], x =>
        {
            Var lagged = Stack(Enumerable.Range(1, 5).Select(lag => (Var)y[(5 - lag)..^lag]));
            Var sigma = Exp(x[6]),
                residuals = y[5..] - x[0] - Multiply(x[1..6], lagged);
            Var prior = StandardNormal(x[..6] / 10) - Log(1 + Square(sigma / 2.5));
            Var logDensity = prior + StandardNormal(residuals / sigma) - (residuals.Length - 1) * x[6];
            return (logDensity, [("alpha", x[0]), .. Indexed("beta", x[1..6]), ("sigma", sigma)]);
        });
    }

    private static JsonNode Read(string name) =>
        JsonNode.Parse(File.ReadAllText(Places.Reference($"golden/posteriordb/{name}.json")));

    private static double[] Vector(JsonNode data, string name) => data[name].Deserialize<double[]>();

    private static IEnumerable<(string, Var)> Indexed(string name, Var vector) =>
        Enumerable.Range(0, vector.Length).Select(i => ($"{name}[{i + 1}]", vector[i]));

    private static async Task Matches(
        string posterior,
        double[] start,
        Func<Var, (Var LogDensity, (string Name, Var Value)[] Reported)> model
    )
    {
        var input = Var.Input(1, start.Length);
        var reported = model(input).Reported;
        var values = Stack(reported.Select(each => each.Value))[..];
        var target = Target(start.Length, x => model(x).LogDensity) with
        {
            Start = start,
            QuantityNames = [.. reported.Select(each => each.Name)],
            CreateDerivation = () =>
            {
                var player = Tape.ForValues([input], [values]).CreatePlayer();
                return (position, quantities) =>
                {
                    player.Set(input, position);
                    player.Forward();
                    player.Row(values).Span.CopyTo(quantities);
                };
            },
        };

        // The defaults must cope. A longer run at the acceptance that they settle on then sharpens the comparison.
        var first = await Sample(target, new());
        Assert.True(first.Verdict.Converged, string.Join(' ', first.Verdict.Problems));
        var fit = await Sample(
            target,
            new() { Draws = 2500, TargetAcceptance = first.Statistics.TargetAcceptance }
        );

        string[][] rows =
        [
            .. File.ReadLines(Places.Reference("golden/posteriordb/expected.csv"))
                .Select(line => line.Split(','))
                .Where(row => row[0] == posterior),
        ];
        Assert.Equal(reported.Length, rows.Length);
        foreach (string[] row in rows)
        {
            double[] theirs = [.. row[2..6].Select(cell => double.Parse(cell, CultureInfo.InvariantCulture))];
            var ours = Convergence.Summarise(fit.Draws[row[1]], 4);
            Assert.InRange(ours.EssBulk, 1000, double.MaxValue);
            Near(theirs[0], ours.Mean, double.Hypot(theirs[1], ours.McseMean), $"mean of {row[1]}");
            Near(theirs[2], ours.Sd, double.Hypot(theirs[3], ours.McseSd), $"sd of {row[1]}");
        }
    }
}

using Sablefish.Bayes.Models;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Tests;

/// <summary>The ready config has the authors' reading, and the paper's text as a case.</summary>
public sealed class ReadingsTests
{
    [Fact]
    public void TheCaseIsTheModelOfTheText() =>
        Assert.Equal(
            AssessmentLoader.Load(new(PrintedText.Config)).Model("baseOM").Hash,
            AssessmentLoader.Load(new("bc")).Model("printedText").Hash
        );

    [Fact]
    public async Task TheReportHasBothSideBySide()
    {
        using var scratch = new ScratchFolder();
        (
            await Shell.Sablefish("run", "bc", "--models", "baseOM", "--mode-only", "--out", scratch.Root)
        ).Exits(0);

        var rows = Csv.Rows(File.ReadAllText(scratch["tables/readings.csv"]));
        var golden = Csv.Rows(
                File.ReadAllText(Places.Repository("tests/golden/operating-model/bc-printed/modes.csv"))
            )
            .Single(row => row["case"] == "baseOM");
        double Shown(string model, string quantity) =>
            double.Parse(
                rows.Single(row => row["model"] == model && row["quantity"] == quantity)["mode"],
                null
            );
        foreach (var quantity in new[] { "B0", "M_f", "Bmsy", "MSY" })
            Assert.Equal(
                1,
                Shown("printedText", quantity) / double.Parse(golden[quantity], null),
                tolerance: 1e-4
            );
        Assert.True(Shown("baseOM", "M_f") > 1.05 * Shown("printedText", "M_f"));
        Assert.Contains("printedText", File.ReadAllText(scratch["report.html"]));
    }

    // With selectivity at mean length, the survey's curve has a long tail that chains cross only in these coordinates.
    [Theory]
    [InlineData(-1.5, -0.5)]
    [InlineData(0.1, 0.3)]
    [InlineData(0.4, 2)]
    public void AStraightenedRidgeKeepsTheDensity(double u, double logWidth)
    {
        var target = AssessmentLoader.Load(new("bc")).Models[0].Model.Target("");
        var columns = target.ParameterNames.ToList();
        var (position, width) = (columns.IndexOf("log_alpha_std"), columns.IndexOf("log_beta_std"));
        var point = target.Start.ToArray();
        var coordinates = new SelectivityRidge(position, width, point[position], point[width]).Straighten(
            SamplingCoordinates.Of(target)
        );
        point[position] = u / 5;
        point[width] += logWidth;
        double[] gradient = new double[point.Length],
            unused = new double[point.Length];
        double[] Moved(int place, double step) => [.. point.Select((x, i) => i == place ? x + step : x)];
        double Slope(Func<double[], double> f, int place) =>
            (f(Moved(place, 1e-5)) - f(Moved(place, -1e-5))) / 2e-5;

        var density = coordinates.CreateDensity();
        var value = density.Evaluate(point, gradient);

        var parameters = coordinates.ToParameters([point])[0];
        var jacobian = Slope(x => coordinates.ToParameters([x])[0][position], position);
        Assert.Equal(
            target.CreateDensity().Evaluate(parameters, unused) + Math.Log(jacobian),
            value,
            tolerance: 1e-6
        );
        Assert.Equal(
            point[position],
            coordinates.FromParameters([parameters])[0][position],
            tolerance: 1e-12
        );
        foreach (var place in new[] { position, width })
            Assert.Equal(Slope(x => density.Evaluate(x, unused), place), gradient[place], tolerance: 1e-3);
    }
}

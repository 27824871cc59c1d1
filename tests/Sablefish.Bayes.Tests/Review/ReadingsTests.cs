using Sablefish.Bayes.Models;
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
    [Fact]
    public void CurvesOfOneSlopeAmongTheFishLieOnALineOnceTheirRidgeIsStraightened()
    {
        // Logistic curves, from half height at 60 cm to 2% of it, whose logarithm has one slope there.
        (double Position, double Width)[] ridge =
        [
            .. from step in Enumerable.Range(0, 40)
            let z = step / 10.0
            let width = 50 / (1 + Math.Exp(-z))
            select (Math.Log(60 + z * width / Math.Log(19)), Math.Log(width)),
        ];
        double Bent(Func<double, double> coordinate) =>
            1
            - Math.Abs(
                MathNet.Numerics.Statistics.Correlation.Pearson(
                    ridge.Select(curve => coordinate(curve.Position)),
                    ridge.Select(curve => curve.Width)
                )
            );

        var bend = SelectivityRidge.Straighten([ridge[0].Position, ridge[0].Width], position: 0, width: 1);

        Assert.InRange(Bent(bend.FromParameter), 0, Bent(position => position) / 10);
    }
}

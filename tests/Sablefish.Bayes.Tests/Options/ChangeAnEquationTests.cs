using System.Text.RegularExpressions;
using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.Bc;
using static Sablefish.Bayes.Autodiff.Functions;

namespace Sablefish.Bayes.Tests;

/// <summary>The example of docs/change-an-equation.md.</summary>
internal static class GuideShapes
{
    // begin example
    public static SelectivityShape LogNormal { get; } =
        new(
            "lognormal",
            [
                new("alpha", "length at the peak, cm", ParameterRange.Positive),
                new("beta", "sd of ln length", ParameterRange.Positive),
            ],
            (length, p) => Exp(-0.5 * Square(Log(length / p[0]) / p[1]))
        );
    // end example
}

public class ChangeAnEquationTests
{
    private static string[] Blocks(string language) =>
        [
            .. Regex
                .Matches(
                    Read("docs/change-an-equation.md"),
                    $"```{language}\n(.*?)\n```",
                    RegexOptions.Singleline
                )
                .Select(block => block.Groups[1].Value),
        ];

    private static string Read(string path) => File.ReadAllText(Places.Repository(path));

    [Fact]
    public void TheGuidesCodeIsWhatIsCompiledHereAndFitsItsPlaceInTheSource()
    {
        var compiled = Regex
            .Match(
                Read("tests/Sablefish.Bayes.Tests/Options/ChangeAnEquationTests.cs"),
                "begin example\n(.*?)\n *// end",
                RegexOptions.Singleline
            )
            .Groups[1]
            .Value;
        var (shape, list) = (Blocks("csharp")[0], Blocks("csharp")[1]);

        Assert.Equal(Regex.Replace(compiled, "^    ", "", RegexOptions.Multiline), shape);
        // The list holds the new shape for someone who has followed the guide.
        Assert.Contains(
            list.Replace(", LogNormal", ""),
            Read("src/Sablefish.Bayes.Models/Bc/SelectivityShape.cs").Replace(", LogNormal", "")
        );
    }

    [Fact]
    public void TheNewShapeIsFittedAndRecoversTheCurveThatMadeTheData()
    {
        // The guide's keys, read with a shape that the product knows, which the new one then replaces.
        var keys = Blocks("toml")[0]
            .Replace("[model.", "[")
            .Replace($"selectivity = \"{GuideShapes.LogNormal.Name}\"", "selectivity = \"normal\"");
        var stock = new CodStock
        {
            Gillnet = (_, length) =>
                Math.Exp(-Math.Pow(Math.Log(length) - Math.Log(60), 2) / (2 * 0.2 * 0.2)),
        };
        var read = CodFit.Models(stock, keys)[1];
        var settings = read.Layout.Settings;
        var gillnet = settings.Fleets[0] with
        {
            Selectivity = settings.Fleets[0].Selectivity with { Shape = GuideShapes.LogNormal },
        };
        var model = new BcModel(settings with { Fleets = [gillnet, settings.Fleets[1]] }, read.Data);

        var fit = new CodFit(model);

        fit.Recovers("log_alpha_gillnet", 60, largestError: 0.03);
        fit.Recovers("log_beta_gillnet", 0.2, largestError: 0.1);
        Assert.InRange(
            model.CreateStockReader().Read(fit.Mode.Point).Msy.SpawningBiomass / CodStock.B0,
            0.15,
            0.5
        );
        Assert.Contains(model.Describe().Parameters, parameter =>
            parameter.Meaning == "selectivity: sd of ln length"
        );
    }
}

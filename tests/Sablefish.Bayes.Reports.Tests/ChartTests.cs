using System.Globalization;
using System.Xml.Linq;
using CsCheck;
using Sablefish.Bayes.Reports.Drawing;
using Sablefish.Bayes.Reports.Figures;
using Sablefish.Bayes.Reports.Html;
using SkiaSharp;

namespace Sablefish.Bayes.Reports.Tests;

public class ChartTests
{
    private static readonly Panel Rising = new Panel(Scale.Years, Scale.FromZero("Biomass")).Points(
        "stock",
        0,
        [2000, 2001, 2004],
        [0, 10, 20]
    );

    private static IEnumerable<XElement> Elements(Chart chart, string name) =>
        XElement.Parse(SvgCanvas.Draw(chart)).Descendants().Where(element => element.Name.LocalName == name);

    private static double Number(XElement element, string name) =>
        double.Parse(element.Attribute(name).Value, CultureInfo.InvariantCulture);

    [Fact]
    public void APointStandsOverTheTickOfItsYear()
    {
        var chart = new Chart("c", "", Rising);

        double[] points = [.. Elements(chart, "circle").Skip(1).Select(circle => Number(circle, "cx"))];
        double[] ticks =
        [
            .. Elements(chart, "text")
                .Where(text => text.Value is "2000" or "2001" or "2004")
                .Select(text => Number(text, "x")),
        ];

        Assert.Equal(3, points.Length);
        Assert.Equal(ticks, points);
    }

    [Theory]
    [InlineData(250_000, 750_000)]
    [InlineData(1_200_000, 1_800_000)]
    [InlineData(0.07642, 0.07648)]
    [InlineData(-3, 9)]
    public void TheNumbersAlongTheBottomDoNotOverlap(double low, double high)
    {
        var panel = new Panel("", Scale.Density()).Line(null, 0, [low, high], [1, 2]);

        XElement[] labels = [.. Elements(new("c", "", panel, panel, panel) { Columns = 3 }, "text")];

        static double Edge(XElement label, int side) =>
            Number(label, "x") + side * Canvas.WidthOf(label.Value, 12.5) / 2;
        Assert.InRange(labels.Length, 3 * 2, int.MaxValue);
        Assert.All(labels.Zip(labels.Skip(1)), pair =>
            Assert.InRange(Edge(pair.Second, -1) - Edge(pair.First, 1), 4, Chart.Width)
        );
    }

    [Fact]
    public void LabelsStayText()
    {
        const string Name = "</svg><i>a_{b}&";
        var panel = new Panel(Scale.Years, "y", Name)
            .Line(Name + "\u0001", 0, [2000, 2001], [1, 2])
            .Text(Name, 2000, 1);

        var figure = XElement.Parse(Blocks.Draw(new("../" + Name, "A \"caption\"", panel)).Html);

        Assert.Equal(
            3,
            figure
                .Descendants()
                .Count(element => element.Name.LocalName == "text" && element.Value.TrimEnd() == Name)
        );
        Assert.StartsWith("A \"caption\"", figure.Element("figcaption").Value);
        Assert.Matches(@"^figures/[\w-]+\.\w+\.svg$", figure.Element("figcaption").Element("code").Value);
    }

    [Fact]
    public void AnyNumbersGiveAWellFormedFigure()
    {
        double[] awkward = [0, 1, 1 + 1e-15, 1e-300, 1e300, double.NaN, double.PositiveInfinity];
        var value = Gen.Select(Gen.Int[0, 2 * awkward.Length], Gen.Double[-1e6, 1e6], (i, plain) =>
            i < awkward.Length ? awkward[i] : plain
        );
        Gen.Select(value.Array[0, 5], Gen.Bool, Gen.Bool)
            .Sample(
                (values, log, fromZero) =>
                {
                    var scale = new Scale("y") { Log = log, Min = fromZero && !log ? 0 : null };
                    var panel = new Panel("x", scale)
                        .Band("b", 0, values, values, values)
                        .Line("l", 1, values, values)
                        .Bars(null, 2, values, values)
                        .Points("p", 3, values, values, values, values)
                        .Bubbles("r", values, values, values)
                        .Histogram(null, 0, values)
                        .Density(null, 0, values);

                    string svg = XElement.Parse(SvgCanvas.Draw(new("c", "", panel))).ToString();

                    Assert.DoesNotMatch("NaN|Infinity|∞", svg);
                },
                iter: 60
            );
    }

    [Fact]
    public void AMissingValueBreaksALine()
    {
        var panel = new Panel("x", "y").Line(null, 0, [1, 2, 3, 4, 5], [1, 2, double.NaN, 2, 1]);

        var line = Elements(new("c", "", panel), "path")
            .Single(path => path.Parent.Attribute("stroke")?.Value == "#0072b2");

        Assert.Equal(2, line.Attribute("d").Value.Count(c => c == 'M'));
    }

    [Fact]
    public void APngHas300DpiAndItsText()
    {
        byte[] png = PngCanvas.Draw(new("c", "", Rising) { Stamp = "NOT CONVERGED" });

        // 300 dots an inch are 11,811 a metre.
        Assert.True(png.AsSpan().IndexOf((byte[])[.. "pHYs"u8, 0, 0, 0x2E, 0x23, 0, 0, 0x2E, 0x23, 1]) > 0);
        using var bitmap = SKBitmap.Decode(png);
        Assert.Equal(2064, bitmap.Width);
        Assert.InRange(
            bitmap.Pixels.Take(50 * bitmap.Width).Count(pixel => pixel == new SKColor(0xD5, 0x5E, 0)),
            500,
            5000
        );
    }

    [Fact]
    public void APageRemovesOnlyItsOwnOutdatedFiles()
    {
        using var scratch = new ScratchFolder();
        Page Of(params Chart[] charts) =>
            new("t", [.. charts.Select(chart => new Part(chart.Name, "", Blocks.Draw(chart)))]);
        Of(new("gone", "", Rising), new("same", "", Rising), new("changed", "", Rising))
            .Save(scratch["page.html"]);
        foreach (string name in (string[])["gone.png", "same.png", "changed.png", "mine.svg"])
            File.WriteAllText(scratch[$"figures/{name}"], "");

        Of(new("same", "", Rising), new("changed", "other", Rising)).Save(scratch["page.html"]);

        Assert.Equal(
            ["changed.svg", "mine.svg", "same.png", "same.svg"],
            Directory.GetFiles(scratch["figures"]).Select(Path.GetFileName).Order()
        );
    }
}

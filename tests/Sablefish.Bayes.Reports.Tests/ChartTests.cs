using System.Globalization;
using System.Xml.Linq;
using CsCheck;
using Sablefish.Bayes.Reports.Figures;
using Sablefish.Bayes.Reports.Html;
using Sablefish.Bayes.Reports.Plotting;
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
        XElement
            .Parse(new SvgFigure(chart).File)
            .Descendants()
            .Where(element => element.Name.LocalName == name);

    private static double Number(XElement element, string name) =>
        double.Parse(element.Attribute(name).Value, CultureInfo.InvariantCulture);

    private static double Place(XElement text) =>
        double.Parse(text.Attribute("transform").Value.Split('(', ',')[1], CultureInfo.InvariantCulture);

    [Fact]
    public void APointStandsOverTheTickOfItsYear()
    {
        var chart = new Chart("c", "", Rising);

        double[] points = [.. Elements(chart, "ellipse").Skip(1).Select(circle => Number(circle, "cx"))];
        double[] ticks =
        [
            .. Elements(chart, "text").Where(text => text.Value is "2000" or "2001" or "2004").Select(Place),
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

        XElement[] labels =
        [
            .. Elements(new("c", "", panel, new("", ""), new("", "")) { Columns = 3 }, "text")
                .TakeWhile(text => text.Value != "Density"),
        ];

        static double Edge(XElement label, int side) =>
            Place(label) + side * new TextSizes().WidthOf(label.Value) / 2;
        Assert.InRange(labels.Length, 2, int.MaxValue);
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
            .Text(Name, 2000, 1.5);

        var figure = XElement.Parse(Blocks.Draw(new("../" + Name, "A \"caption\"", panel)).Html);

        // Three labels, in a wide drawing and a narrow one.
        Assert.Equal(
            2 * 3,
            figure
                .Descendants()
                .Count(element => element.Name.LocalName == "text" && element.Value.Replace(" ", "") == Name)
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

                    string svg = XElement.Parse(new SvgFigure(new("c", "", panel)).File).ToString();

                    Assert.DoesNotMatch("NaN|Infinity|∞", svg);
                },
                iter: 60
            );
    }

    [Fact]
    public void AMissingValueBreaksALine()
    {
        var panel = new Panel("x", "y").Line(null, 0, [1, 2, 3, 4, 5], [1, 2, double.NaN, 2, 1]);

        var lines = Elements(new("c", "", panel), "polyline")
            .Where(line =>
                line.Attribute("style").Value.Contains("rgb(0,114,178)", StringComparison.Ordinal)
            );

        Assert.Equal([2, 2], lines.Select(line => line.Attribute("points").Value.Split(' ').Length));
    }

    [Fact]
    public void LabelsOfOnePointTakeItsCornersAndTheRestAreLeftOut()
    {
        var panel = new Panel("x", "y").Line(null, 0, [0, 2], [0, 2]);
        for (int i = 0; i < 6; i++)
            panel.Text("here", 1, 1);

        string[] places =
        [
            .. Elements(new("c", "", panel), "text")
                .Where(text => text.Value == "here")
                .Select(text => text.Attribute("transform").Value),
        ];

        Assert.Equal(4, places.Length);
        Assert.Distinct(places);
    }

    [Fact]
    public void AWideTableIsContinuedWithTheNamesOfItsRows()
    {
        string[] columns = [.. Enumerable.Range(0, 20).Select(i => $"column{i}")];
        Storage.Output.Table table = new("t", ["year", "catch", .. columns]);
        foreach (int tonnes in (int[])[0, 100])
            table.Add([2030, tonnes, .. columns]);

        string[][] pieces =
        [
            .. XElement
                .Parse($"<div>{Blocks.Tabulate(table).Html}</div>")
                .Descendants("thead")
                .Select(head => head.Descendants("th").Select(cell => cell.Value).ToArray()),
        ];

        Assert.Equal(2, pieces.Length);
        Assert.All(pieces, piece => Assert.Equal(["year", "catch"], piece[..2]));
        Assert.Equal(columns, pieces.SelectMany(piece => piece[2..]));
    }

    [Fact]
    public void APngHas300DpiAndItsText()
    {
        byte[] png = PngFigure.Draw(new("c", "", Rising) { Stamp = "NOT CONVERGED" });

        // 300 dots an inch are 11,811 a metre.
        Assert.True(png.AsSpan().IndexOf((byte[])[.. "pHYs"u8, 0, 0, 0x2E, 0x23, 0, 0, 0x2E, 0x23, 1]) > 0);
        using var bitmap = SKBitmap.Decode(png);
        Assert.Equal(2064, bitmap.Width);
        Assert.InRange(
            bitmap.Pixels.Take(60 * bitmap.Width).Count(pixel => pixel == new SKColor(0xB3, 0x47, 0)),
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

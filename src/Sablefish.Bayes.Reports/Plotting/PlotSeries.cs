using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;
using Sablefish.Bayes.Reports.Figures;

namespace Sablefish.Bayes.Reports.Plotting;

/// <summary>Turns the layers of a panel with these axes into OxyPlot's series.</summary>
internal sealed class PlotSeries(Axis x, Axis y)
{
    // Beyond this, one bubble would hide its neighbours.
    private const double LargestBubble = 9;

    private static readonly int[] BubblesInKey = [-3, -1, 1, 3];

    /// <summary>Empty series that stand for a layer in the legend. Bubbles have several, as a scale.</summary>
    public static IEnumerable<Series> Keys(Layer layer)
    {
        if (layer.Mark == Mark.Bubbles)
            return BubblesInKey.Select(size =>
            {
                ScatterSeries key = Bubbles(layer, isPositive: size > 0);
                key.MarkerSize = RadiusOf(layer, size);
                key.Title = FormattableString.Invariant($"{layer.Name} {size:+0;-0}");
                return key;
            });

        Series only = layer.Mark switch
        {
            Mark.Line or Mark.Rule => Line(layer.Ink, []),
            Mark.Band or Mark.Bars => Bars(layer),
            _ => Points(layer),
        };
        only.Title = layer.Name;
        return [only];
    }

    public IEnumerable<Series> Of(Layer layer) =>
        layer.Mark switch
        {
            Mark.Line => Runs(layer, layer.Y, layer.Y).Select(run => LineThrough(layer, run)),
            Mark.Band => Runs(layer, layer.Lower!, layer.Upper!).Select(run => BandOver(layer, run)),
            Mark.Rule => Rule(layer),
            Mark.Bars => [BarsOf(layer)],
            Mark.Bubbles => [BubblesOf(layer, isPositive: true), BubblesOf(layer, isPositive: false)],
            Mark.Points or Mark.Cloud => [IntervalsOf(layer), PointsOf(layer)],
            _ => [],
        };

    private static LineSeries Line(Ink ink, IEnumerable<DataPoint> points)
    {
        LineSeries line = new()
        {
            Color = ink.Colour,
            StrokeThickness = ink.Thickness,
            LineStyle = LineStyle.Solid,
            Dashes = ink.Dashes,
            LineJoin = LineJoin.Round,
        };
        line.Points.AddRange(points);
        return line;
    }

    private static OxyColor FillOf(Layer layer) =>
        layer.Ink.Faded(layer.Mark == Mark.Band ? (byte)50 : (byte)170);

    private static RectangleBarSeries Bars(Layer layer) =>
        new()
        {
            FillColor = FillOf(layer),
            StrokeThickness = 0,
            LabelFormatString = null,
        };

    private static WholeMarks Points(Layer layer) =>
        new()
        {
            MarkerType = layer.Mark == Mark.Cloud ? MarkerType.Circle : layer.Ink.Marker,
            MarkerSize = layer.Mark == Mark.Cloud ? 1.7 : layer.Radius,
            MarkerFill = layer.Mark == Mark.Cloud ? layer.Ink.Faded(90) : layer.Ink.Colour,
            MarkerStrokeThickness = 0,
        };

    private static WholeMarks Bubbles(Layer layer, bool isPositive) =>
        new()
        {
            MarkerType = MarkerType.Circle,
            MarkerFill = isPositive ? layer.Ink.Faded(200) : OxyColors.Undefined,
            MarkerStroke = ((Ink)1).Colour,
            MarkerStrokeThickness = isPositive ? 0 : 1,
        };

    private static double RadiusOf(Layer layer, double size) =>
        layer.Radius * Math.Sqrt(Math.Min(Math.Abs(size), LargestBubble));

    private static bool Shows(Axis axis, double value) => Scale.Shows(value, axis is LogarithmicAxis);

    private static Series LineThrough(Layer layer, List<int> run)
    {
        if (run is not [int only])
            return Line(layer.Ink, run.Select(i => new DataPoint(layer.X[i], layer.Y[i])));

        // A lone value is a cross, which cannot be taken for an observed point.
        return new WholeMarks
        {
            MarkerType = MarkerType.Plus,
            MarkerSize = 3,
            MarkerStroke = layer.Ink.Colour,
            MarkerStrokeThickness = 1.2,
            Points = { new(layer.X[only], layer.Y[only]) },
        };
    }

    private static Series BandOver(Layer layer, List<int> run)
    {
        DataPoint[] lower = [.. run.Select(i => new DataPoint(layer.X[i], layer.Lower![i]))];
        DataPoint[] upper = [.. run.Select(i => new DataPoint(layer.X[i], layer.Upper![i]))];

        // A lone interval has a little width, so that it shows.
        if (run.Count == 1)
            return Line(new(FillOf(layer), Thickness: 5), [lower[0], upper[0]]);

        AreaSeries band = new()
        {
            Fill = FillOf(layer),
            Color = OxyColors.Undefined,
            Color2 = OxyColors.Undefined,
            StrokeThickness = 0,
        };
        band.Points.AddRange(lower);
        band.Points2.AddRange(upper);
        return band;
    }

    private IEnumerable<Series> Rule(Layer layer)
    {
        if (Shows(x, layer.X[0]))
            yield return Line(layer.Ink, [new(layer.X[0], y.Minimum), new(layer.X[0], y.Maximum)]);
        if (Shows(y, layer.Y[0]))
            yield return Line(layer.Ink, [new(x.Minimum, layer.Y[0]), new(x.Maximum, layer.Y[0])]);
    }

    private RectangleBarSeries BarsOf(Layer layer)
    {
        RectangleBarSeries bars = Bars(layer);
        foreach (int i in Shown(layer, layer.Y, layer.Y))
        {
            double foot = layer.Lower?[i] ?? (Shows(y, 0) ? 0 : y.Minimum);
            double half = layer.Size![i] / 2;
            if (layer.Y[i] != foot)
                bars.Items.Add(new(layer.X[i] - half, foot, layer.X[i] + half, layer.Y[i]));
        }
        return bars;
    }

    private WholeMarks BubblesOf(Layer layer, bool isPositive)
    {
        WholeMarks bubbles = Bubbles(layer, isPositive);
        foreach (int i in Shown(layer, layer.Y, layer.Y))
        {
            double size = layer.Size![i];
            if (double.IsFinite(size) && size >= 0 == isPositive)
                bubbles.Points.Add(new(layer.X[i], layer.Y[i], RadiusOf(layer, size)));
        }
        return bubbles;
    }

    private LineSeries IntervalsOf(Layer layer)
    {
        LineSeries bars = Line(new(layer.Ink.Colour, Thickness: 1), []);
        if (layer is { Lower: { } lower, Upper: { } upper })
        {
            foreach (int i in Shown(layer, lower, upper))
                bars.Points.AddRange([
                    new(layer.X[i], lower[i]),
                    new(layer.X[i], upper[i]),
                    DataPoint.Undefined,
                ]);
        }
        return bars;
    }

    private WholeMarks PointsOf(Layer layer)
    {
        WholeMarks points = Points(layer);
        points.Points.AddRange(
            Shown(layer, layer.Y, layer.Y).Select(i => new ScatterPoint(layer.X[i], layer.Y[i]))
        );
        return points;
    }

    private IEnumerable<int> Shown(Layer layer, double[] first, double[] second) =>
        Enumerable
            .Range(0, layer.X.Length)
            .Where(i => Shows(x, layer.X[i]) && Shows(y, first[i]) && Shows(y, second[i]));

    /// <summary>The unbroken stretches of the places that can be drawn.</summary>
    private IEnumerable<List<int>> Runs(Layer layer, double[] first, double[] second) =>
        Shown(layer, first, second)
            .Index()
            .GroupBy(each => each.Item - each.Index, each => each.Item)
            .Select(run => run.ToList());

    /// <summary>A mark that stands on an axis is not cut in half.</summary>
    private sealed class WholeMarks : ScatterSeries
    {
        public override OxyRect GetClippingRect() => base.GetClippingRect().Inflate(4, 4);
    }
}

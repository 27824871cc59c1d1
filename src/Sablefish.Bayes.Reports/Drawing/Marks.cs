using OxyPlot;
using Sablefish.Bayes.Reports.Figures;

namespace Sablefish.Bayes.Reports.Drawing;

/// <summary>Draws layers in a panel's area. The two functions give positions, or NaN for a value that has none.</summary>
internal sealed class Marks(Canvas canvas, OxyRect area, Func<double, double> x, Func<double, double> y)
{
    private const EdgeRenderingMode Smooth = EdgeRenderingMode.PreferGeometricAccuracy;

    // Beyond this, one bubble would hide its neighbours.
    private const double LargestBubble = 9;

    private static readonly int[] BubblesInKey = [-3, -1, 1, 3];

    public static IEnumerable<double[]?> ReachInX(Layer layer) =>
        layer.Mark == Mark.Bars
            ?
            [
                [.. layer.X.Zip(layer.Size!, (at, width) => at - width / 2)],
                [.. layer.X.Zip(layer.Size!, (at, width) => at + width / 2)],
            ]
            : [layer.X];

    public static IEnumerable<double[]?> ReachInY(Layer layer) =>
        [layer.Y, layer.Lower, layer.Upper, layer.Mark == Mark.Bars ? [0] : null];

    /// <summary>A layer's entries in the legend. Bubbles have several, as a scale.</summary>
    public static IEnumerable<Layer> Keys(Layer layer) =>
        layer.Mark == Mark.Bubbles
            ? BubblesInKey.Select(size =>
                layer with
                {
                    Name = FormattableString.Invariant($"{layer.Name} {size:+0;-0}"),
                    Size = [size],
                }
            )
            : [layer];

    public static void DrawKey(Canvas canvas, Layer layer, OxyRect box)
    {
        var marks = new Marks(
            canvas,
            box,
            share => box.Left + share * box.Width,
            share => box.Bottom - share * box.Height
        );
        marks.Draw(
            layer.Mark switch
            {
                Mark.Line or Mark.Rule => layer with { Mark = Mark.Line, X = [0, 1], Y = [0.5, 0.5] },
                Mark.Band => layer with { X = [0, 1], Lower = [0, 0], Upper = [1, 1] },
                Mark.Bars => layer with { X = [0.7], Y = [1], Size = [0.6] },
                _ => layer with
                {
                    X = [0.75],
                    Y = [0.5],
                    Lower = layer.Lower is null ? null : [-0.1],
                    Upper = layer.Upper is null ? null : [1.1],
                },
            }
        );
    }

    public void Draw(Layer layer)
    {
        Ink ink = layer.Ink;
        switch (layer.Mark)
        {
            case Mark.Line:
                foreach (List<int> run in Runs(layer, layer.Y, layer.Y))
                {
                    // A lone value is a short dash, which cannot be taken for an observed point.
                    ScreenPoint first = At(layer, run[0]);
                    if (run.Count == 1)
                        Line(
                            ink with
                            {
                                Dashes = null,
                            },
                            [new(first.X - 3, first.Y), new(first.X + 3, first.Y)]
                        );
                    else
                        Line(ink, run.ConvertAll(i => At(layer, i)));
                }
                break;
            case Mark.Band:
                foreach (List<int> run in Runs(layer, layer.Lower!, layer.Upper!))
                    Band(layer, run);
                break;
            case Mark.Rule:
                (double atX, double atY) = (x(layer.X[0]), y(layer.Y[0]));
                if (double.IsFinite(atX))
                    Line(ink, [new(atX, area.Top), new(atX, area.Bottom)]);
                if (double.IsFinite(atY))
                    Line(ink, [new(area.Left, atY), new(area.Right, atY)]);
                break;
            default:
                // All the bars come first, so that they and the points each share one style.
                if (layer is { Lower: { } lower, Upper: { } upper })
                {
                    foreach (int i in Runs(layer, lower, upper).SelectMany(run => run))
                        Line(
                            ink with
                            {
                                Dashes = null,
                                Thickness = 1,
                            },
                            [new(x(layer.X[i]), y(lower[i])), new(x(layer.X[i]), y(upper[i]))]
                        );
                }
                foreach (
                    int i in Runs(layer, layer.Y, layer.Y)
                        .SelectMany(run => run)
                        .OrderBy(i => layer.Size?[i] < 0)
                )
                    Single(layer, i);
                break;
        }
    }

    private void Single(Layer layer, int i)
    {
        (Ink ink, ScreenPoint at) = (layer.Ink, At(layer, i));
        switch (layer.Mark)
        {
            case Mark.Bars:
                double left = x(layer.X[i] - layer.Size![i] / 2),
                    right = x(layer.X[i] + layer.Size[i] / 2);
                double foot = double.IsNaN(y(0)) ? area.Bottom : y(0);
                if (layer.Y[i] != 0)
                    Fill(
                        [new(left, foot), new(left, at.Y), new(right, at.Y), new(right, foot)],
                        ink.Faded(170)
                    );
                break;
            case Mark.Cloud:
                Circle(at, 1.7, ink.Faded(90), OxyColors.Undefined);
                break;
            case Mark.Bubbles when double.IsFinite(layer.Size![i]):
                double radius = layer.Radius * Math.Sqrt(Math.Min(Math.Abs(layer.Size[i]), LargestBubble));
                if (layer.Size[i] >= 0)
                    Circle(at, radius, ink.Faded(200), OxyColors.Undefined);
                else
                    Circle(at, radius, OxyColors.Undefined, ((Ink)1).Colour);
                break;
            case Mark.Text:
                Label(layer.Name!, at, ink.Colour);
                break;
            case Mark.Points when ink.Marker == MarkerType.Circle:
                Circle(at, layer.Radius, ink.Colour, OxyColors.Undefined);
                break;
            case Mark.Points:
                canvas.DrawMarker(
                    at,
                    ink.Marker,
                    null,
                    layer.Radius,
                    ink.Colour,
                    OxyColors.Undefined,
                    0,
                    Smooth
                );
                break;
        }
    }

    /// <summary>A pale patch behind the words keeps them legible over lines.</summary>
    private void Label(string text, ScreenPoint at, OxyColor colour)
    {
        const double Size = 12,
            Gap = 7;
        double width = Canvas.WidthOf(text, Size),
            middle = Math.Max(at.Y - 8, area.Top + 4);
        double left = at.X + Gap + width < area.Right ? at.X + Gap : at.X - Gap - width,
            right = left + width + 2;
        OxyColor pale = OxyColor.FromAColor(190, OxyColors.White);
        Fill(
            [new(left, middle - 6), new(right, middle - 6), new(right, middle + 6), new(left, middle + 6)],
            pale
        );
        canvas.Write(left + 1, middle, text, colour, Size);
    }

    private void Band(Layer layer, List<int> run)
    {
        // A lone interval has a little width, so that it shows.
        double[] sides = run.Count == 1 ? [-2.5, 2.5] : [0];
        IEnumerable<ScreenPoint> Edge(double[] values) =>
            run.SelectMany(i => sides.Select(side => new ScreenPoint(x(layer.X[i]) + side, y(values[i]))));
        Fill([.. Edge(layer.Lower!), .. Edge(layer.Upper!).Reverse()], layer.Ink.Faded(50));
    }

    /// <summary>The stretches of places that can be drawn.</summary>
    private List<List<int>> Runs(Layer layer, double[] first, double[] second)
    {
        List<List<int>> runs =
        [
            [],
        ];
        for (int i = 0; i < layer.X.Length; i++)
        {
            if (double.IsFinite(x(layer.X[i]) + y(first[i]) + y(second[i])))
                runs[^1].Add(i);
            else
                runs.Add([]);
        }
        return runs.FindAll(run => run.Count > 0);
    }

    private ScreenPoint At(Layer layer, int i) => new(x(layer.X[i]), y(layer.Y[i]));

    private void Line(Ink ink, List<ScreenPoint> points) =>
        canvas.DrawLine(points, ink.Colour, ink.Thickness, Smooth, ink.Dashes, LineJoin.Round);

    private void Fill(List<ScreenPoint> points, OxyColor colour) =>
        canvas.DrawPolygon(points, colour, OxyColors.Undefined, 0, Smooth, null, LineJoin.Round);

    private void Circle(ScreenPoint at, double radius, OxyColor fill, OxyColor stroke) =>
        canvas.DrawEllipse(
            new(at.X - radius, at.Y - radius, 2 * radius, 2 * radius),
            fill,
            stroke,
            1,
            Smooth
        );
}

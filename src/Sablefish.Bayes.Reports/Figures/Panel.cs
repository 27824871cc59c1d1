namespace Sablefish.Bayes.Reports.Figures;

internal enum Mark
{
    Band,
    Bars,
    Rule,
    Cloud,
    Line,
    Points,
    Bubbles,
    Text,
}

/// <summary>One series of marks. Those with a name are in the legend. What is not finite is left out.</summary>
internal sealed record Layer(Mark Mark, string? Name, Ink Ink, double[] X, double[] Y)
{
    public double[]? Lower { get; init; }

    public double[]? Upper { get; init; }

    /// <summary>A bubble's signed value, or a bar's width.</summary>
    public double[]? Size { get; init; }

    /// <summary>The radius of a point, or of a bubble of size 1.</summary>
    public double Radius { get; init; } = 2.8;

    /// <summary>The values that the lower axis must hold.</summary>
    public IEnumerable<double[]?> ReachInX =>
        Mark == Mark.Bars
            ?
            [
                [.. X.Zip(Size!, (at, width) => at - width / 2)],
                [.. X.Zip(Size!, (at, width) => at + width / 2)],
            ]
            : [X];

    public IEnumerable<double[]?> ReachInY => [Y, Lower, Upper, Mark == Mark.Bars ? [0] : null];
}

/// <summary>A pair of axes and their layers, points and words uppermost. An <see cref="Ink"/> can be given as a series' number.</summary>
internal sealed class Panel(Scale x, Scale y, string? title = null)
{
    private readonly List<Layer> layers = [];

    public Scale X => x;

    public Scale Y => y;

    public string? Title => title;

    public IReadOnlyList<Layer> Layers => layers;

    public Panel Add(Layer layer)
    {
        layers.Add(layer);
        return this;
    }

    public Panel Line(string? name, Ink ink, IEnumerable<double> xs, IEnumerable<double> ys) =>
        Add(new(Mark.Line, name, ink, [.. xs], [.. ys]));

    public Panel Band(
        string? name,
        Ink ink,
        IEnumerable<double> xs,
        IEnumerable<double> lower,
        IEnumerable<double> upper
    )
    {
        double[] places = [.. xs];
        return Add(
            new(Mark.Band, name, ink, places, Array.ConvertAll(places, _ => double.NaN))
            {
                Lower = [.. lower],
                Upper = [.. upper],
            }
        );
    }

    /// <summary>Points, with upright bars if their ends are given.</summary>
    public Panel Points(
        string? name,
        Ink ink,
        IEnumerable<double> xs,
        IEnumerable<double> ys,
        IEnumerable<double>? lower = null,
        IEnumerable<double>? upper = null
    ) =>
        Add(
            new(Mark.Points, name, ink, [.. xs], [.. ys])
            {
                Lower = lower?.ToArray(),
                Upper = upper?.ToArray(),
            }
        );

    /// <summary>Many small, faint points, such as draws.</summary>
    public Panel Cloud(string? name, Ink ink, IEnumerable<double> xs, IEnumerable<double> ys) =>
        Add(new(Mark.Cloud, name, ink, [.. xs], [.. ys]));

    /// <summary>Bars from 0, centred on their places.</summary>
    public Panel Bars(
        string? name,
        Ink ink,
        IEnumerable<double> xs,
        IEnumerable<double> heights,
        double width = 0.8
    )
    {
        double[] places = [.. xs];
        return Add(
            new(Mark.Bars, name, ink, places, [.. heights]) { Size = Array.ConvertAll(places, _ => width) }
        );
    }

    /// <summary>Bars that stand on those already in the panel, which must be at the same places.</summary>
    public Panel Stacked(string name, Ink ink, double[] xs, IEnumerable<double> heights)
    {
        double[] feet = layers.LastOrDefault(layer => layer.Mark == Mark.Bars)?.Y ?? new double[xs.Length];
        Bars(name, ink, xs, feet.Zip(heights, (foot, height) => foot + height));
        layers[^1] = layers[^1] with { Lower = feet };
        return this;
    }

    /// <summary>Counts in equal bins between the ends, which by default are those of the values.</summary>
    public Panel Histogram(
        string? name,
        Ink ink,
        IEnumerable<double> values,
        int bins = 20,
        (double Low, double High)? ends = null
    )
    {
        (double[] centres, double[] counts, double width) = Distribution.Histogram([.. values], bins, ends);
        return Bars(name, ink, centres, counts, width);
    }

    public Panel Density(string? name, Ink ink, double[] draws)
    {
        double[] grid = Distribution.Grid([draws]);
        return Line(name, ink, grid, Distribution.Density(draws, grid));
    }

    /// <summary>Circles whose areas show the sizes: filled if positive, and open if negative.</summary>
    public Panel Bubbles(
        string? name,
        IEnumerable<double> xs,
        IEnumerable<double> ys,
        IEnumerable<double> sizes,
        double unitRadius = 3
    ) => Add(new(Mark.Bubbles, name, 0, [.. xs], [.. ys]) { Size = [.. sizes], Radius = unitRadius });

    public Panel Horizontal(double at, string? name = null, Ink? ink = null) =>
        Add(new(Mark.Rule, name, ink ?? Ink.Dashed, [double.NaN], [at]));

    public Panel Vertical(double at, string? name = null, Ink? ink = null) =>
        Add(new(Mark.Rule, name, ink ?? Ink.Dashed, [at], [double.NaN]));

    /// <summary>Words beside a point, if they have room. A line is named in the legend instead.</summary>
    public Panel Text(string text, double atX, double atY, Ink? ink = null) =>
        Add(new(Mark.Text, text, ink ?? Ink.Black, [atX], [atY]));
}

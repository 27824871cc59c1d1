using System.Globalization;
using OxyPlot;
using OxyPlot.Axes;
using Sablefish.Bayes.Reports.Figures;

namespace Sablefish.Bayes.Reports.Drawing;

/// <summary>Places a chart's stamp, legend and panels. OxyPlot draws each panel's axes.</summary>
internal sealed class ChartLayout
{
    private const double FontSize = 12.5,
        Row = 20,
        Key = 30,
        Edge = 8;

    // The least distance between ticks, and the least gap between the numbers along the bottom.
    private const double TickRise = 30,
        TickRun = 42,
        NumberGap = 8;

    private static readonly OxyColor GridColour = OxyColor.FromUInt32(0xFFE6E9ED);

    private readonly Chart chart;
    private readonly List<(Layer Layer, string Label, double X, double Y)> legend = [];
    private readonly int columns,
        panelHeight;
    private readonly double top;

    public ChartLayout(Chart chart)
    {
        this.chart = chart;
        columns = Math.Clamp(chart.Panels.Count, 1, chart.Columns);
        panelHeight = chart.PanelHeight
            ?? columns switch
            {
                1 => chart.Panels.Count == 1 ? 360 : 220,
                2 => 260,
                3 => 210,
                _ => 175,
            };
        double x = Edge,
            y = chart.Stamp is null ? 4 : 4 + Row;
        IEnumerable<Layer> named = chart
            .Panels.SelectMany(panel => panel.Layers)
            .Where(layer => layer is { Name: not null, Mark: not Mark.Text });
        foreach (Layer layer in named.DistinctBy(layer => layer.Name).SelectMany(Marks.Keys))
        {
            string label = Canvas.Fit(layer.Name!, FontSize, Chart.Width / 2.0);
            double width = Key + 6 + Canvas.WidthOf(label, FontSize);
            if (x + width > Chart.Width - Edge)
                (x, y) = (Edge, y + Row);
            legend.Add((layer, label, x, y + Row / 2));
            x += width + 20;
        }
        top = legend.Count > 0 ? y + Row + 2 : y;
        Height = (int)top + panelHeight * ((chart.Panels.Count + columns - 1) / columns);
    }

    public int Height { get; }

    public void Draw(Canvas canvas)
    {
        if (chart.Stamp is { } stamp)
            canvas.Write(
                Edge,
                4 + Row / 2,
                Canvas.Fit(stamp, 14, Chart.Width - 2 * Edge),
                ((Ink)1).Colour,
                13,
                bold: true
            );
        foreach ((Layer layer, string label, double x, double y) in legend)
        {
            Marks.DrawKey(canvas, layer, new(x, y - 6, Key, 12));
            canvas.Write(x + Key + 6, y, label, Ink.Black.Colour, FontSize);
        }
        double width = (double)Chart.Width / columns;
        for (int i = 0; i < chart.Panels.Count; i++)
            Draw(
                canvas,
                chart.Panels[i],
                new(i % columns * width, top + i / columns * panelHeight, width, panelHeight)
            );
    }

    private static void Draw(Canvas canvas, Panel panel, OxyRect cell)
    {
        Axis x = AxisOf(panel.X, AxisPosition.Bottom, cell, panel.Layers.SelectMany(Marks.ReachInX));
        Axis y = AxisOf(panel.Y, AxisPosition.Left, cell, panel.Layers.SelectMany(Marks.ReachInY));
        double ticks = panel.Y switch
        {
            { Bare: true } => 4,
            { Categories: { Count: > 0 } names } => 12
                + Math.Min(names.Max(name => Canvas.WidthOf(name, FontSize)), cell.Width / 3),
            _ => Math.Max(40, 12 + Canvas.WidthOf(Tick(Math.Round(y.Maximum)), FontSize)),
        };
        double number = panel.X is { Bare: false, Categories: null }
            ? WidestNumber(x, cell.Width / TickRun)
            : 0;
        x.IntervalLength = Math.Max(TickRun, number + NumberGap);
        var plot = new PlotModel
        {
            Culture = CultureInfo.InvariantCulture,
            DefaultFontSize = FontSize,
            TextColor = Ink.Black.Colour,
            Padding = new(0),
            PlotMargins = new(
                left: ticks + (panel.Y.Title.Length > 0 ? 28 : Edge),
                top: panel.Title is null ? 10 : 26,
                right: Math.Max(18, number / 2),
                bottom: panel.X.Title.Length > 0 ? 44 : 28
            ),
            PlotAreaBorderThickness = new(panel.Y.Bare ? 0 : 1, 0, 0, 1),
            PlotAreaBorderColor = Ink.Grey.Colour,
            Axes = { x, y },
        };
        ((IPlotModel)plot).Update(updateData: true);
        ((IPlotModel)plot).Render(canvas, cell);
        if (plot.GetLastPlotException() is { } error)
            throw new InvalidOperationException($"A figure could not be drawn: {error.Message}", error);

        OxyRect area = plot.PlotArea;
        if (panel.Title is { } title)
        {
            string shown = Canvas.Fit(title, 1.08 * FontSize, cell.Right - area.Left);
            canvas.Write(area.Left, cell.Top + 14, shown, Ink.Black.Colour, FontSize, bold: true);
        }
        // A mark on an axis is drawn whole.
        canvas.PushClip(area.Inflate(4, 4));
        double PlaceX(double value) => panel.X.Shows(value) ? x.Transform(value) : double.NaN;
        double PlaceY(double value) => panel.Y.Shows(value) ? y.Transform(value) : double.NaN;
        var marks = new Marks(canvas, area, PlaceX, PlaceY);
        foreach (Layer layer in panel.Layers.OrderBy(Depth))
            marks.Draw(layer);
        canvas.PopClip();
    }

    private static int Depth(Layer layer) =>
        layer.Mark switch
        {
            Mark.Text => 3,
            Mark.Points => 2,
            Mark.Line when layer.Ink.InFront => 1,
            _ => 0,
        };

    private static Axis AxisOf(
        Scale scale,
        AxisPosition position,
        OxyRect cell,
        IEnumerable<double[]?> values
    )
    {
        bool upright = position == AxisPosition.Left;
        Axis axis = scale.Log ? new LogarithmicAxis() : new LinearAxis();
        (axis.Minimum, axis.Maximum) = scale.Range(values);
        (axis.Position, axis.Title, axis.ClipTitle, axis.AxisTitleDistance) = (
            position,
            Plain(scale.Title),
            false,
            upright ? 9 : 4
        );
        (axis.MinorTickSize, axis.MajorTickSize, axis.TicklineColor) = (
            0,
            scale.Bare ? 0 : 4,
            Ink.Grey.Colour
        );
        if (upright)
            axis.IntervalLength = TickRise;
        if (upright && !scale.Bare)
            (axis.MajorGridlineStyle, axis.MajorGridlineColor) = (LineStyle.Solid, GridColour);
        if (scale.Whole)
            axis.MinimumMajorStep = 1;
        if (scale.Categories is not null)
            axis.MajorStep = 1;
        double room = upright
            ? cell.Width / 3
            : (cell.Width - 80) / Math.Max(scale.Categories?.Count ?? 1, 1);
        axis.LabelFormatter = value =>
            scale.Bare ? ""
            : scale.Categories is null ? Tick(value)
            : Plain(Canvas.Fit(scale.Category(value) ?? "", FontSize, room));
        return axis;
    }

    /// <summary>The width of the longest label that an axis with at most so many ticks can have.</summary>
    private static double WidestNumber(Axis axis, double mostTicks)
    {
        double step = Math.Max((axis.Maximum - axis.Minimum) / mostTicks, axis.MinimumMajorStep);
        double lastDigit = Math.Pow(10, Math.Floor(Math.Log10(step)));
        // Of two neighbouring multiples, one does not end in a 0 that would be left off.
        double low = Math.Ceiling(axis.Minimum / lastDigit),
            high = Math.Floor(axis.Maximum / lastDigit);
        return ((double[])[low, low + 1, high - 1, high]).Max(multiple =>
            Canvas.WidthOf(Tick(multiple * lastDigit), FontSize)
        );
    }

    private static string Tick(double value)
    {
        // Rounding leaves a tick at 0 a little off it.
        if (Math.Abs(value) < 1e-13)
            return "0";
        return value.ToString(
            Math.Abs(value) is >= 1e7 or < 1e-5 ? "0.##e0" : "0.########",
            CultureInfo.InvariantCulture
        );
    }

    // OxyPlot would set what follows _{ or ^{ as a subscript or a power.
    private static string Plain(string text) =>
        text.Replace("_{", "_ {", StringComparison.Ordinal).Replace("^{", "^ {", StringComparison.Ordinal);
}

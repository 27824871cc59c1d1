using System.Globalization;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using Sablefish.Bayes.Reports.Figures;
using static Sablefish.Bayes.Reports.Plotting.TextSizes;

namespace Sablefish.Bayes.Reports.Plotting;

/// <summary>One of OxyPlot's models, and the place in its figure that it fills.</summary>
internal sealed record Plot(PlotModel Model, OxyRect Place)
{
    public void Render(IRenderContext context, OxyRect place)
    {
        ((IPlotModel)Model).Update(updateData: true);
        ((IPlotModel)Model).Render(context, place);
        if (Model.GetLastPlotException() is { } error)
            throw new InvalidOperationException($"A figure could not be drawn: {error.Message}", error);
    }
}

/// <summary>Describes a chart to OxyPlot, which lays out and draws its axes, titles and legend. An instance serves one thread.</summary>
internal sealed class Plots(Chart chart)
{
    // Taller than any legend, so that OxyPlot can say how much of it one needs.
    private const double AnyHeight = 5000;

    private static readonly OxyColor GridColour = OxyColor.FromUInt32(0xFFE6E9ED);

    public TextSizes Sizes { get; } = new();

    /// <summary>The header, and under it the panels, row by row.</summary>
    public IReadOnlyList<Plot> Whole()
    {
        Plot? header = Header(Chart.Width);
        IEnumerable<Plot> panels = Panels((double)Chart.Width / chart.PanelsInRow, header?.Place.Height ?? 0);
        return header is null ? [.. panels] : [header, .. panels];
    }

    public IEnumerable<Plot> Panels(double width, double top = 0) =>
        chart.Panels.Select(
            (panel, i) =>
                new Plot(
                    ModelOf(panel, width, chart.RowHeight),
                    new(
                        i % chart.PanelsInRow * width,
                        top + i / chart.PanelsInRow * chart.RowHeight,
                        width,
                        chart.RowHeight
                    )
                )
        );

    /// <summary>The stamp and the legend that all the panels share. Null if there is neither.</summary>
    public Plot? Header(double width)
    {
        PlotModel model = Blank();
        model.Padding = new(2);
        model.PlotMargins = new(0);
        model.PlotAreaBorderThickness = new(0);
        model.Axes.Add(new LinearAxis { Position = AxisPosition.Bottom, IsAxisVisible = false });
        model.Axes.Add(new LinearAxis { Position = AxisPosition.Left, IsAxisVisible = false });
        model.Title = chart.Stamp is null ? null : Sizes.Wrap(chart.Stamp, width - 12, FontWeights.Bold);
        model.TitleColor = Ink.Warning.Colour;
        model.Legends.Add(
            new Legend
            {
                LegendPlacement = LegendPlacement.Outside,
                LegendPosition = LegendPosition.TopLeft,
                LegendOrientation = LegendOrientation.Horizontal,
                LegendFontSize = FontSize,
                LegendSymbolLength = 28,
                LegendItemSpacing = 16,
                LegendLineSpacing = 3,
                LegendMargin = 0,
                LegendPadding = 4,
            }
        );
        IEnumerable<Layer> named = chart
            .Panels.SelectMany(panel => panel.Layers)
            .Where(layer => layer is { Name: not null, Mark: not Mark.Text })
            .DistinctBy(layer => layer.Name);
        foreach (OxyPlot.Series.Series key in named.SelectMany(PlotSeries.Keys))
        {
            key.Title = Sizes.Fit(key.Title, width - 60);
            model.Series.Add(key);
        }
        if (model.Title is null && model.Series.Count == 0)
            return null;

        Plot trial = new(model, new(0, 0, width, AnyHeight));
        trial.Render(Sizes, trial.Place);
        return new(model, new(0, 0, width, Math.Ceiling(model.PlotArea.Top) + 4));
    }

    private static PlotModel Blank() =>
        new()
        {
            Culture = CultureInfo.InvariantCulture,
            DefaultFont = null,
            DefaultFontSize = FontSize,
            TitleFontSize = FontSize,
            TitlePadding = 2,
            ClipTitle = false,
            TextColor = Ink.Black.Colour,
            EdgeRenderingMode = EdgeRenderingMode.PreferGeometricAccuracy,
        };

    private PlotModel ModelOf(Panel panel, double width, double height)
    {
        // Roughly what the other axis takes, which a title must leave free.
        const double Margin = 60;
        double namesRoom = 0.4 * width;
        double left =
            Margin + (panel.Y.Categories?.Max(name => Math.Min(Sizes.WidthOf(name), namesRoom)) ?? 0);

        Axis x = AxisOf(panel.X, AxisPosition.Bottom, panel.Layers.SelectMany(layer => layer.ReachInX));
        Axis y = AxisOf(panel.Y, AxisPosition.Left, ReachInY(panel));
        x.Title = Sizes.Wrap(panel.X.Title, width - left);
        y.Title = Sizes.Wrap(panel.Y.Title, height - Margin + 10);
        x.LabelFormatter = LabelsOf(
            panel.X,
            (width - left) / Math.Max(panel.X.Categories?.Count ?? 1, 1) - 4
        );
        y.LabelFormatter = LabelsOf(panel.Y, namesRoom);
        x.IntervalLength = Math.Max(38, WidestNumber(x) + 10);
        y.IntervalLength = 26;
        y.MajorGridlineStyle = panel.Y.Bare ? LineStyle.None : LineStyle.Solid;

        PlotModel model = Blank();
        model.Padding = new(4, 8, 12, 8);
        model.PlotAreaBorderThickness = new(1, 0, 0, 1);
        model.PlotAreaBorderColor = Ink.Grey.Colour;
        model.Title = panel.Title is null ? null : Sizes.Wrap(panel.Title, width - left, FontWeights.Bold);
        model.Axes.Add(x);
        model.Axes.Add(y);
        PlotSeries series = new(x, y);
        foreach (OxyPlot.Series.Series each in panel.Layers.OrderBy(Depth).SelectMany(series.Of))
            model.Series.Add(each);
        model.Annotations.Add(
            new PointLabels([.. panel.Layers.Where(layer => layer.Mark == Mark.Text)], Sizes)
        );
        return model;
    }

    /// <summary>One vast interval would flatten every estimate, so on an axis from 0 a band may run off the top.</summary>
    private static IEnumerable<double[]?> ReachInY(Panel panel)
    {
        const double MostTimesEstimates = 4;
        double highest = panel
            .Layers.SelectMany(layer => layer.Y)
            .Where(double.IsFinite)
            .DefaultIfEmpty()
            .Max();
        double ceiling =
            panel.Y.Min == 0 && highest > 0 ? MostTimesEstimates * highest : double.PositiveInfinity;
        return panel.Layers.SelectMany(layer =>
            layer.Mark == Mark.Band
                ? [layer.Lower, [.. layer.Upper!.Select(upper => Math.Min(upper, ceiling))]]
                : layer.ReachInY
        );
    }

    private static int Depth(Layer layer) =>
        layer.Mark switch
        {
            Mark.Points => 2,
            Mark.Line when layer.Ink.InFront => 1,
            _ => 0,
        };

    private static Axis AxisOf(Scale scale, AxisPosition position, IEnumerable<double[]?> values)
    {
        Axis axis = scale.Log ? new LogarithmicAxis() : new LinearAxis();
        (axis.Minimum, axis.Maximum) = scale.Range(values);
        axis.Position = position;
        axis.ClipTitle = false;
        axis.MinorTickSize = 0;
        axis.MajorTickSize = scale.Bare ? 0 : 4;
        axis.TicklineColor = Ink.Grey.Colour;
        axis.MajorGridlineColor = GridColour;
        if (scale.Whole)
            axis.MinimumMajorStep = 1;
        if (scale.Categories is not null)
            axis.MajorStep = 1;
        return axis;
    }

    private Func<double, string> LabelsOf(Scale scale, double room) =>
        value =>
            scale.Bare ? ""
            : scale.Categories is null ? Tick(value)
            : Sizes.Fit(scale.Category(value) ?? "", room);

    /// <summary>OxyPlot spaces ticks without measuring their labels. The longest has every digit that a tenth of the range needs.</summary>
    private double WidestNumber(Axis axis)
    {
        double step = Math.Max((axis.Maximum - axis.Minimum) / 10, axis.MinimumMajorStep);
        double lastDigit = Math.Pow(10, Math.Floor(Math.Log10(step)));
        double low = Math.Ceiling(axis.Minimum / lastDigit);
        double high = Math.Floor(axis.Maximum / lastDigit);
        double[] multiples = [low, low + 1, high - 1, high];
        return multiples.Max(multiple => Sizes.WidthOf(Tick(multiple * lastDigit)));
    }

    private static string Tick(double value) =>
        value.ToString(
            Math.Abs(value) switch
            {
                // Rounding leaves a tick at 0 a little off it.
                < 1e-13 => "'0'",
                < 1e-5 or >= 1e11 => "0.###e0",
                >= 1e6 => "0,,.######'M'",
                _ => "0.########",
            },
            CultureInfo.InvariantCulture
        );
}

using OxyPlot;
using OxyPlot.Annotations;
using Sablefish.Bayes.Reports.Figures;

namespace Sablefish.Bayes.Reports.Plotting;

/// <summary>
/// Words beside points. OxyPlot would print one over another, so each takes the first corner of its point that is free and inside
/// the panel. One with no such corner is left out: what a reader must see belongs in the legend.
/// </summary>
internal sealed class PointLabels(IReadOnlyList<Layer> labels, TextSizes sizes) : Annotation
{
    private const double Gap = 6;
    private const double Height = TextSizes.LineSpacing * TextSizes.FontSize;

    public override void Render(IRenderContext rc)
    {
        OxyRect area = PlotModel.PlotArea;
        List<OxyRect> taken = [];
        bool IsFree(OxyRect box) =>
            area.Contains(box.TopLeft)
            && area.Contains(box.BottomRight)
            && taken.TrueForAll(other => other.Intersect(box) is { Width: < 0.5 } or { Height: < 0.5 });

        foreach (Layer label in labels)
        {
            string text = sizes.Fit(label.Name!, area.Width / 2);
            double width = sizes.WidthOf(text) + 2;
            double x = PlotModel.DefaultXAxis.Transform(label.X[0]);
            double y = PlotModel.DefaultYAxis.Transform(label.Y[0]);
            if (!double.IsFinite(x + y))
                continue;

            IEnumerable<OxyRect> corners =
                from top in (double[])[y - Height, y]
                from left in (double[])[x + Gap, x - Gap - width]
                select new OxyRect(left, top, width, Height);
            foreach (OxyRect box in corners.Where(IsFree).Take(1))
            {
                // A pale patch keeps the words legible over lines.
                OxyColor pale = OxyColor.FromAColor(190, OxyColors.White);
                rc.DrawRectangle(box, pale, OxyColors.Undefined, 0, EdgeRenderingMode.Automatic);
                rc.DrawText(new(box.Left + 1, box.Top), text, label.Ink.Colour, null, TextSizes.FontSize);
                taken.Add(box);
            }
        }
    }
}

using System.Globalization;
using System.Net;
using System.Text;
using OxyPlot;
using Sablefish.Bayes.Reports.Figures;
using static System.FormattableString;

namespace Sablefish.Bayes.Reports.Drawing;

/// <summary>
/// Draws SVG several times smaller than OxyPlot's own: neighbouring shapes share their style, and positions have one decimal.
/// It uses no ids, which would clash among the figures of one page.
/// </summary>
internal sealed class SvgCanvas : Canvas
{
    private readonly StringBuilder svg = new(1 << 14);
    private Style? style;
    private int lastPathEnd;

    public static string Draw(Chart chart)
    {
        var layout = new ChartLayout(chart);
        var canvas = new SvgCanvas();
        layout.Draw(canvas);
        canvas.Use(null);
        return Invariant(
                $"<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{Chart.Width}\" height=\"{layout.Height}\" "
            )
            + Invariant(
                $"viewBox=\"0 0 {Chart.Width} {layout.Height}\" role=\"img\" aria-label=\"{Escape(chart.Caption)}\" "
            )
            + "font-family=\"Arial, 'Liberation Sans', Helvetica, sans-serif\" stroke-linejoin=\"round\">"
            + $"<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>{canvas.svg}</svg>";
    }

    public override void DrawLine(
        IList<ScreenPoint> points,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode,
        double[]? dashArray,
        LineJoin lineJoin
    ) => Path(points, new(OxyColors.Undefined, stroke, thickness, dashArray), close: false);

    public override void DrawPolygon(
        IList<ScreenPoint> points,
        OxyColor fill,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode,
        double[]? dashArray,
        LineJoin lineJoin
    ) => Path(points, new(fill, stroke, thickness, dashArray), close: true);

    public override void DrawEllipse(
        OxyRect rect,
        OxyColor fill,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode
    )
    {
        Use(new(fill, stroke, thickness, null));
        Put("<circle cx=\"", rect.Center.X)
            .Put("\" cy=\"", rect.Center.Y)
            .Put("\" r=\"", rect.Width / 2)
            .svg.Append("\"/>");
    }

    public override void DrawText(
        ScreenPoint p,
        string text,
        OxyColor fill,
        string? fontFamily,
        double fontSize,
        double fontWeight,
        double rotation,
        HorizontalAlignment horizontalAlignment,
        VerticalAlignment verticalAlignment,
        OxySize? maxSize
    )
    {
        if (string.IsNullOrEmpty(text))
            return;
        Use(new(fill, OxyColors.Undefined, 0, null, fontSize, horizontalAlignment));
        Put("<text x=\"", p.X).Put("\" y=\"", p.Y + Drop(verticalAlignment, fontSize));
        if (rotation != 0)
            Put("\" transform=\"rotate(", rotation).Put(" ", p.X).Put(" ", p.Y).svg.Append(')');
        svg.Append(fontWeight >= FontWeights.Bold ? "\" font-weight=\"bold\">" : "\">")
            .Append(Escape(text))
            .Append("</text>");
    }

    // An inner svg element hides what lies outside it.
    protected override void SetClip(OxyRect clippingRectangle)
    {
        Use(null);
        OxyRect r = clippingRectangle;
        Put("<svg x=\"", r.Left)
            .Put("\" y=\"", r.Top)
            .Put("\" width=\"", r.Width)
            .Put("\" height=\"", r.Height);
        Put("\" viewBox=\"", r.Left).Put(" ", r.Top).Put(" ", r.Width).Put(" ", r.Height).svg.Append("\">");
    }

    protected override void ResetClip()
    {
        Use(null);
        svg.Append("</svg>");
    }

    // XML cannot hold control characters, even escaped.
    private static string Escape(string text) =>
        WebUtility.HtmlEncode(string.Concat(text.Select(c => char.IsControl(c) || c >= '\ufffe' ? ' ' : c)));

    private void Path(IList<ScreenPoint> points, Style wanted, bool close)
    {
        if (
            points.Count < 2
            || (wanted.Fill.IsInvisible() && (wanted.Stroke.IsInvisible() || wanted.Thickness <= 0))
        )
            return;
        // Lines of one style continue the last path.
        const string End = "\"/>";
        bool joins = !close && style == wanted && svg[^4] != 'z' && lastPathEnd == svg.Length;
        Use(wanted);
        if (joins)
            svg.Length -= End.Length;
        else
            svg.Append("<path d=\"");
        for (int i = 0; i < points.Count; i++)
            Put(i == 0 ? "M" : " ", points[i].X).Put(" ", points[i].Y);
        lastPathEnd = svg.Append(close ? "z" : "").Append(End).Length;
    }

    private void Use(Style? wanted)
    {
        if (style == wanted)
            return;
        if (style is not null)
            svg.Append("</g>");
        if ((style = wanted) is not { } next)
            return;
        svg.Append("<g");
        Paint("fill", next.Fill);
        if (next.Stroke.IsVisible() && next.Thickness > 0)
            Paint("stroke", next.Stroke).Put(" stroke-width=\"", next.Thickness).svg.Append('"');
        if (next.Dashes is { } dashes)
        {
            for (int i = 0; i < dashes.Length; i++)
                Put(i == 0 ? " stroke-dasharray=\"" : " ", dashes[i] * next.Thickness);
            svg.Append('"');
        }
        if (next.FontSize > 0)
            Put(" font-size=\"", next.FontSize).svg.Append('"');
        svg.Append(
            next.Side switch
            {
                HorizontalAlignment.Center => " text-anchor=\"middle\">",
                HorizontalAlignment.Right => " text-anchor=\"end\">",
                _ => ">",
            }
        );
    }

    private SvgCanvas Paint(string part, OxyColor colour)
    {
        if (colour.IsInvisible())
            svg.Append(CultureInfo.InvariantCulture, $" {part}=\"none\"");
        else
            svg.Append(CultureInfo.InvariantCulture, $" {part}=\"#{colour.ToUint() & 0xFFFFFF:x6}\"");
        if (colour.A is > 0 and < 255)
            svg.Append(CultureInfo.InvariantCulture, $" {part}-opacity=\"{colour.A / 255.0:0.##}\"");
        return this;
    }

    private SvgCanvas Put(string before, double number)
    {
        int tenths = (int)Math.Round(10 * Math.Clamp(number, -1e6, 1e6));
        svg.Append(before);
        if (tenths < 0)
            svg.Append('-');
        svg.Append(Math.Abs(tenths) / 10);
        if (tenths % 10 != 0)
            svg.Append('.').Append(Math.Abs(tenths) % 10);
        return this;
    }

    private sealed record Style(
        OxyColor Fill,
        OxyColor Stroke,
        double Thickness,
        double[]? Dashes,
        double FontSize = 0,
        HorizontalAlignment Side = HorizontalAlignment.Left
    );
}

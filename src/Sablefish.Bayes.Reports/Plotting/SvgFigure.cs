using System.Net;
using System.Text;
using System.Text.RegularExpressions;
using OxyPlot;
using Sablefish.Bayes.Reports.Figures;
using Sablefish.Bayes.Reports.Html;
using Sablefish.Bayes.Storage.Config;
using static System.FormattableString;

namespace Sablefish.Bayes.Reports.Plotting;

/// <summary>A chart as SVG: in one piece for its file, and panel by panel for a page, whose browser fits them to the screen.</summary>
internal sealed partial class SvgFigure
{
    // On a phone this shrinks by a sixth, which leaves text above 10 px.
    private const int NarrowWidth = Chart.Width / 2;

    private const string Font = "font-family=\"Arial, 'Liberation Sans', Helvetica, sans-serif\"";

    private readonly Chart chart;
    private readonly Plots plots;
    private readonly Piece[] pieces;
    private int drawn;

    public SvgFigure(Chart chart)
    {
        this.chart = chart;
        plots = new(chart);
        pieces = [.. plots.Whole().Select(Draw)];
    }

    public string File
    {
        get
        {
            double height = pieces[^1].Place.Bottom;
            IEnumerable<string> placed = pieces.Select(piece =>
                Invariant(
                    $"<g transform=\"translate({piece.Place.Left:0.#},{piece.Place.Top:0.#})\">{piece.Shapes}</g>"
                )
            );
            string label = WebUtility.HtmlEncode(string.Concat(chart.Caption.Where(c => !char.IsControl(c))));
            return Invariant(
                    $"<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{Chart.Width}\" height=\"{height}\" "
                )
                + Invariant(
                    $"viewBox=\"0 0 {Chart.Width} {height}\" role=\"img\" aria-label=\"{label}\" {Font}>"
                )
                + $"<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>{string.Concat(placed)}</svg>";
        }
    }

    /// <summary>Whatever spans the whole figure is drawn again at half its width, and the style sheet shows one of the two.</summary>
    public Markup InPage()
    {
        Piece[] header = pieces[..^chart.Panels.Count];
        Piece[] panels = pieces[^chart.Panels.Count..];
        Piece[] narrowHeader = plots.Header(NarrowWidth) is { } plot ? [Draw(plot)] : [];
        Markup[] groups =
            chart.PanelsInRow == 1
                ?
                [
                    Group("wide", [.. header, .. panels]),
                    Group("narrow", [.. narrowHeader, .. plots.Panels(NarrowWidth).Select(Draw)]),
                ]
                :
                [
                    Group("wide", header),
                    Group("narrow", narrowHeader),
                    Group(Invariant($"panels of-{chart.PanelsInRow}"), panels),
                ];
        return Markup.Of(
            $"<div class=\"plot\" role=\"img\" aria-label=\"{chart.Caption}\">{groups.AsEnumerable()}</div>"
        );
    }

    private static Markup Group(string kind, Piece[] members)
    {
        IEnumerable<string> images = members.Select(piece =>
            Invariant(
                $"<svg viewBox=\"0 0 {piece.Place.Width:0.#} {piece.Place.Height:0.#}\">{piece.Shapes}</svg>"
            )
        );
        return members.Length == 0
            ? Markup.Empty
            : new($"<div class=\"{kind}\">{string.Concat(images)}</div>");
    }

    private Piece Draw(Plot plot)
    {
        OxyRect place = plot.Place;
        using MemoryStream bytes = new();
        using (Context context = new(bytes, place, plots.Sizes))
        {
            plot.Render(context, new(0, 0, place.Width, place.Height));
            context.Complete();
            context.Flush();
        }

        // OxyPlot numbers its clipping paths from 1, and the figures of a page share one set of ids.
        string id = Invariant($"c{Names.Hash(chart.Name)[..6]}-{drawn++}-");
        string svg = Encoding.UTF8.GetString(bytes.ToArray());
        int start = svg.IndexOf('>', svg.IndexOf("<svg", StringComparison.Ordinal)) + 1;
        string shapes = svg[start..svg.LastIndexOf("</svg>", StringComparison.Ordinal)];
        return new(
            UnusedClips().Replace(Tags().Replace(shapes, tag => Shortened(tag.Groups[1].Value, id)), ""),
            place
        );
    }

    private static string Shortened(string tag, string id) =>
        Surplus()
            .Replace(tag, "${kept}")
            .Replace("\"clipPath", $"\"{id}", StringComparison.Ordinal)
            .Replace("#clipPath", $"#{id}", StringComparison.Ordinal);

    [GeneratedRegex(@"(?:\r?\n *)?(<[^>]*>)(?:\r?\n *)?")]
    private static partial Regex Tags();

    // Digits that no eye could see, and styles that change nothing.
    [GeneratedRegex(
        @"(?<kept>opacity:0\.\d\d)\d*|(?<kept>\.\d)\d+|;stroke:[^;]+;stroke-width:0(?![.\d])| (?:dominant-baseline|shape-rendering)=.\w+.| font-weight=.400.| text-anchor=.start."
    )]
    private static partial Regex Surplus();

    [GeneratedRegex("<defs><clipPath[^>]*><rect[^>]*></clipPath></defs><g[^>]*/>")]
    private static partial Regex UnusedClips();

    private sealed record Piece(string Shapes, OxyRect Place);

    /// <summary>Word ignores the attribute that aligns text, so OxyPlot is told to do without it.</summary>
    private sealed class Context(Stream bytes, OxyRect place, TextSizes sizes)
        : SvgRenderContext(
            bytes,
            place.Width,
            place.Height,
            false,
            sizes,
            OxyColors.Undefined,
            useVerticalTextAlignmentWorkaround: true
        )
    {
        // It then puts each baseline at the foot of its line, which leaves no room for the tail of a g.
        public override void DrawText(
            ScreenPoint p,
            string text,
            OxyColor c,
            string fontFamily,
            double fontSize,
            double fontWeight,
            double rotate,
            HorizontalAlignment halign,
            VerticalAlignment valign,
            OxySize? maxSize
        )
        {
            double lift = (1 - TextSizes.Ascent) * TextSizes.LineSpacing * fontSize;
            (double sin, double cos) = Math.SinCos(double.DegreesToRadians(rotate));
            p = new(p.X + lift * sin, p.Y - lift * cos);
            base.DrawText(p, text, c, fontFamily, fontSize, fontWeight, rotate, halign, valign, maxSize);
        }
    }
}

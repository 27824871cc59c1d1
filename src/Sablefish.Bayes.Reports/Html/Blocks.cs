using Sablefish.Bayes.Reports.Figures;
using Sablefish.Bayes.Reports.Plotting;
using Sablefish.Bayes.Storage.Output;

namespace Sablefish.Bayes.Reports.Html;

/// <summary>The parts that sections are made of.</summary>
internal static class Blocks
{
    public static Markup Paragraph(string text) => Markup.Of($"<p>{text}</p>");

    public static Markup Alerts(IEnumerable<string> texts) =>
        Markup.Of($"{texts.Select(text => Markup.Of($"<p class=\"alert\">{text}</p>"))}");

    public static Markup List(IReadOnlyList<string> items) =>
        items.Count == 0
            ? Markup.Empty
            : Markup.Of($"<ul>{items.Select(item => Markup.Of($"<li>{item}</li>"))}</ul>");

    public static Markup Folded(string summary, Markup contents) =>
        Markup.Of($"<details><summary>{summary}</summary>{contents}</details>");

    /// <summary>A figure, which is also saved as <c>figures/NAME.svg</c>. A chart with no panels gives nothing.</summary>
    public static Markup Draw(Chart chart)
    {
        if (chart.Panels.Count == 0)
            return Markup.Empty;
        SvgFigure figure = new(chart);
        var exhibit = Exhibit.Of(chart, figure.File);
        return Markup.Of(
            $"<figure>{figure.InPage()}<figcaption>{chart.Caption} {exhibit.Mention}</figcaption></figure>"
        );
    }

    /// <summary>A table, which is also saved as <c>tables/NAME.csv</c>: itself, or a tidy one with every digit.</summary>
    public static Markup Tabulate(string name, Table shown, Table? saved = null)
    {
        saved?.Notes.AddRange([.. shown.Notes.Except(saved.Notes)]);
        return Markup.Of(
            $"{Tabulate(shown)}<p class=\"source\">{Exhibit.Of(name, saved ?? shown).Mention}</p>"
        );
    }

    /// <summary>The table's notes come first, so that nobody reads its numbers without them.</summary>
    public static Markup Tabulate(Table table) => Markup.Of($"{Alerts(table.Notes)}{HtmlTable.Of(table)}");

    /// <summary>Terms, each with its meaning.</summary>
    public static Markup Glossary(IEnumerable<(string Term, string Meaning)> terms) =>
        terms.ToArray() is [_, ..] all
            ? Markup.Of(
                $"<dl>{all.Select(each => Markup.Of($"<dt>{each.Term}</dt><dd>{each.Meaning}</dd>"))}</dl>"
            )
            : Markup.Empty;
}

using Sablefish.Bayes.Reports.Figures;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Output;

namespace Sablefish.Bayes.Reports.Html;

/// <summary>A figure or table that is also saved beside its page.</summary>
/// <param name="File">Relative to the page.</param>
/// <param name="Text">The file's contents.</param>
/// <param name="Chart">What a figure was drawn from.</param>
internal sealed record Exhibit(string File, string Text, Chart? Chart = null)
{
    public const string Figures = "figures",
        Tables = "tables";

    /// <summary>What a CSV file holds.</summary>
    public Table? Table { get; private init; }

    public static Exhibit Of(Chart chart, string svg) =>
        new($"{Figures}/{Names.Folder(chart.Name)}.svg", svg, chart);

    public static Exhibit Of(string name, Table table)
    {
        Table warned = Warned(table);
        return new($"{Tables}/{Names.Folder(name)}.csv", CsvFile.Text(warned)) { Table = warned };
    }

    /// <summary>The file's name as the page shows it. It is no link, since the page may be sent on alone.</summary>
    public Markup Mention => Markup.Of($"<code class=\"file\">{File}</code>") with { Exhibits = [this] };

    /// <summary>A CSV file has no place for notes, so they become a column unless one already says whether the draws converged.</summary>
    private static Table Warned(Table table)
    {
        if (table.Notes.Count == 0 || table.Columns.Contains("converged"))
            return table;
        var warned = new Table(table.Title, [.. table.Columns, "warning"]);
        foreach (object?[] row in table.Rows)
            warned.Add([.. row, string.Join(' ', table.Notes)]);
        return warned;
    }
}

namespace Sablefish.Bayes.Benchmarks;

/// <summary>A page of the docs, whose figures stand between <c>&lt;!-- name --&gt;</c> and <c>&lt;!-- /name --&gt;</c>.</summary>
internal sealed class Page(string path)
{
    public static Page Validation { get; } = new("docs/validation.md");

    public static Page Performance { get; } = new("docs/performance.md");

    /// <summary>Prints a table and its notes, and puts them in the page in place of the last ones. Titles stay in the page's own text.</summary>
    public void Publish(string name, Table table)
    {
        static string Row(IEnumerable<string> cells) =>
            $"| {string.Join(" | ", cells.Select(cell => cell.Replace("|", "\\|", StringComparison.Ordinal)))} |\n";
        string text =
            Row(table.Columns)
            + Row(table.Columns.Select(_ => "---"))
            + string.Concat(table.Rows.Select(row => Row(row.Select(cell => Table.Rounded(cell, 3)))))
            + string.Concat(table.Notes.Select(note => $"\n{note}\n"));
        Console.WriteLine($"{table.Title}\n\n{text}");

        // The docs report the reference data, so figures from other data do not replace them.
        if (Places.ReferenceFolder is null)
            return;
        string file = Places.Repository(path),
            page = File.ReadAllText(file),
            open = $"<!-- {name} -->\n";
        int from = page.IndexOf(open, StringComparison.Ordinal),
            to = page.IndexOf($"<!-- /{name} -->", StringComparison.Ordinal);
        if (from < 0 || to < from)
            throw new BenchException($"{path} has no place marked {name}.");
        AtomicFile.WriteText(file, page[..(from + open.Length)] + text + page[to..]);
    }
}

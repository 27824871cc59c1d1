namespace Sablefish.Bayes.Benchmarks;

/// <summary>A page of the docs, and the folder of <c>benchmarks/results</c> that has its tables.</summary>
internal sealed class Page(string topic)
{
    public static Page Validation { get; } = new("validation");

    public static Page Performance { get; } = new("performance");

    /// <summary>
    /// Prints a table and its notes, and saves them in place of the last ones: in the page, if that has a place between
    /// <c>&lt;!-- name --&gt;</c> and <c>&lt;!-- /name --&gt;</c>, and otherwise as CSV.
    /// </summary>
    public void Publish(string name, Table table)
    {
        string text = Markdown(table);
        Console.WriteLine($"{table.Title}\n\n{text}");

        // The docs report the reference data, so figures from other data do not replace them.
        if (Places.ReferenceFolder is null)
            return;
        if (!TryReplace($"docs/explanation/{topic}.md", name, text))
            CsvFile.Save(Plain(table), Places.Repository($"benchmarks/results/{topic}/{name}.csv"));
    }

    /// <summary>False if the page has no place of that name.</summary>
    public static bool TryReplace(string path, string name, string text)
    {
        string file = Places.Repository(path);
        string page = File.ReadAllText(file);
        string open = $"<!-- {name} -->\n";
        int from = page.IndexOf(open, StringComparison.Ordinal);
        int to = page.IndexOf($"<!-- /{name} -->", StringComparison.Ordinal);
        if (from < 0 || to < from)
            return false;
        AtomicFile.WriteText(file, page[..(from + open.Length)] + text + page[to..]);
        return true;
    }

    private static string Markdown(Table table)
    {
        static string Row(IEnumerable<string> cells) =>
            $"| {string.Join(" | ", cells.Select(cell => cell.Replace("|", "\\|", StringComparison.Ordinal)))} |\n";
        return Row(table.Columns)
            + Row(table.Columns.Select(_ => "---"))
            + string.Concat(table.Rows.Select(row => Row(row.Select(cell => Table.Rounded(cell, 3)))))
            + string.Concat(table.Notes.Select(note => $"\n{note}\n"));
    }

    /// <summary>Rounded, without Markdown's marks, and with each note as a last row.</summary>
    private static Table Plain(Table table)
    {
        static string Text(object? cell) => Table.Rounded(cell, 3).Replace("`", "", StringComparison.Ordinal);
        Table plain = new(table.Title, [.. table.Columns.Select(Text)]);
        foreach (object?[] row in table.Rows)
            plain.Add([.. row.Select(Text)]);
        foreach (string note in table.Notes)
            plain.Add([Text(note), .. new object?[table.Columns.Count - 1]]);
        return plain;
    }
}

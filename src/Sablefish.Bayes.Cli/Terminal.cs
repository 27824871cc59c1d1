using System.Text;
using System.Text.Json.Nodes;
using Sablefish.Bayes.Storage.Output;
using Spectre.Console;
using Table = Sablefish.Bayes.Storage.Output.Table;

namespace Sablefish.Bayes.Cli;

internal enum OutputFormat
{
    Table,
    Csv,
    Json,
}

/// <summary>Results go to standard output and all else to standard error. No text is ever read as markup or a control sequence.</summary>
internal sealed class Terminal(TextWriter output, TextWriter error)
{
    // Cells are never wrapped to fit, which would break numbers across lines.
    private const int UnlimitedWidth = 10_000,
        ColumnGap = 3;

    public TextWriter Output => output;

    public TextWriter Error { get; } = TextWriter.Synchronized(error);

    /// <summary>Whether a person is watching standard error, so that it can show progress bars.</summary>
    public bool IsInteractive { get; init; }

    /// <summary>Of standard output, in characters.</summary>
    public int Width { get; init; } = UnlimitedWidth;

    public static Terminal OfProcess()
    {
        Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        return new Terminal(Console.Out, Console.Error)
        {
            IsInteractive =
                !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb",
            Width =
                !Console.IsOutputRedirected && Console.WindowWidth > 0 ? Console.WindowWidth : UnlimitedWidth,
        };
    }

    /// <summary>Replaces the characters that could move the cursor, recolour the screen or reverse the text.</summary>
    public static string Plain(string text) =>
        string.Concat(
            text.Select(c =>
                (char.IsControl(c) && c != '\n')
                || c is (>= '\u202a' and <= '\u202e') or (>= '\u2066' and <= '\u2069')
                    ? '\ufffd'
                    : c
            )
        );

    public void Say(string message) => Error.WriteLine(Plain(message));

    public void Warn(string message) => Say($"warning: {message}");

    public void Warn(IEnumerable<string> messages)
    {
        foreach (string message in messages)
            Warn(message);
    }

    public void Fail(string message) => Say($"error: {message}");

    public void PrintLine(string text = "") => output.WriteLine(Plain(text));

    public void Print(JsonNode json) => output.Write(JsonFile.Text(json));

    /// <summary>Prints a table. With CSV or JSON its notes go to standard error, where they cannot upset a parser.</summary>
    public void Print(Table table, OutputFormat format = OutputFormat.Table)
    {
        if (format == OutputFormat.Table)
            Draw(table);
        else if (format == OutputFormat.Csv)
            output.Write(Plain(CsvFile.Text(table)));
        else
            Print(table.ToJson());
        table.Notes.ForEach(format == OutputFormat.Table ? PrintLine : Say);
    }

    /// <summary>Prints tables one below another, and then the notes that bear on them all.</summary>
    public void Print(IReadOnlyList<Table> tables, IEnumerable<string?> notes, OutputFormat format)
    {
        tables[^1].Notes.AddRange(notes.OfType<string>().Where(note => note.Length > 0));
        foreach (Table table in tables)
        {
            if (table != tables[0])
                PrintLine();
            Print(table, format);
        }
    }

    /// <summary>A table wider than the terminal is continued below, with its first column repeated.</summary>
    private void Draw(Table table)
    {
        string[][] cells =
        [
            .. table
                .Rows.Prepend<IEnumerable<object?>>(table.Columns)
                .Select(row =>
                    row.Select(cell => Plain(Table.Rounded(cell).ReplaceLineEndings(" "))).ToArray()
                ),
        ];
        int Needs(int column) => cells.Max(row => row[column].Length) + ColumnGap;
        bool IsNumeric(int column) =>
            table.Rows.Any(row =>
                row[column] is double or int or long or (string and [>= '0' and <= '9', ..])
            );

        if (table.Title.Length > 0)
            PrintLine(table.Title);
        List<List<int>> blocks =
        [
            [0],
        ];
        for (int column = 1; column < table.Columns.Count; column++)
        {
            if (blocks[^1].Count > 1 && blocks[^1].Sum(Needs) + Needs(column) >= Width)
                blocks.Add([0]);
            blocks[^1].Add(column);
        }
        foreach (List<int> block in blocks)
        {
            var drawn = new Spectre.Console.Table().Border(TableBorder.Simple);
            drawn.AddColumns([
                .. block.Select(column => new TableColumn(new Text(cells[0][column]))
                {
                    Alignment = IsNumeric(column) ? Justify.Right : Justify.Left,
                }),
            ]);
            foreach (string[] row in cells.Skip(1))
                drawn.AddRow(block.Select(column => new Text(row[column])));
            if (block != blocks[0])
                PrintLine();
            Draw(drawn);
        }
    }

    private void Draw(Spectre.Console.Table drawn)
    {
        using var text = new StringWriter();
        IAnsiConsole console = AnsiConsole.Create(
            new AnsiConsoleSettings
            {
                Ansi = AnsiSupport.No,
                ColorSystem = ColorSystemSupport.NoColors,
                Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false },
                Out = new AnsiConsoleOutput(text),
            }
        );
        console.Profile.Width = UnlimitedWidth;
        console.Write(drawn);
        foreach (
            string line in text.ToString()
                .Split('\n')
                .Select(line => line.TrimEnd())
                .Where(line => line.Length > 0)
        )
            output.WriteLine(line);
    }
}

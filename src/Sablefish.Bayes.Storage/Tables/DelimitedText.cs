using CsvHelper;

namespace Sablefish.Bayes.Storage.Tables;

/// <summary>Splits text into cells. The header says where the table starts and what separates its columns.</summary>
internal static class DelimitedText
{
    private const string Delimiters = ",;\t| ";

    public static Sheet Read(InputFile file, TableSchema schema)
    {
        var text = file.Text();
        var (offset, skipped, delimiter) = FindHeader(text, schema);
        var options = new CsvReaderOptions
        {
            Separator = delimiter,
            HasHeader = false,
            TrimWhitespace = delimiter != ' ',
            TrackLineNumbers = true,
        };

        List<SheetRow> rows = [];
        using var csv = CsvReader.FromText(text[offset..], options);
        while (Next(csv, file.Name, skipped))
        {
            var line = skipped + (int)csv.LineNumber;
            if (
                csv.RawRecord.Count((byte)'"') % 2 != 0
                && (csv.RawRecord.Contains((byte)'\n') || text[^1] != '\n')
            )
                throw new InputException(
                    file.Name,
                    line,
                    "a quotation mark is never closed. The file may have been cut short."
                );
            if (rows.Count > Limits.Rows || csv.FieldCount > Limits.Columns)
                throw new InputException(
                    file.Name,
                    line,
                    $"a table may have at most {Limits.Rows} rows and {Limits.Columns} columns."
                );
            var cells = Array.ConvertAll(csv.Current.ToArray(), Clean);
            if (delimiter == ' ')
                cells = Array.FindAll(cells, cell => cell.Length > 0);
            if (Array.Exists(cells, cell => cell.Length > 0))
                rows.Add(new(line, cells));
        }
        return new(file.Name, "", rows)
        {
            Delimiter = delimiter,
            Titles =
            [
                .. text[..offset]
                    .Split('\n')
                    .Select(
                        (line, i) =>
                            new SheetRow(
                                i + 1,
                                [.. line.Split(delimiter).Select(cell => Clean(cell).Trim('"'))]
                            )
                    ),
            ],
            EndsAbruptly = !text.AsSpan().TrimEnd(" \t").EndsWith('\n'),
        };
    }

    public static string Clean(string cell) => cell.Trim().Trim('\u200B').Trim();

    private static bool Next(CsvReader csv, string file, int skipped)
    {
        try
        {
            return csv.Read();
        }
        catch (CsvFormatException error)
        {
            throw new InputException(
                file,
                skipped + (int)Math.Max(1, error.LineNumber),
                "this is not valid CSV. Check its quotation marks."
            );
        }
    }

    // The header is the line above the data that names the most columns. A title or comment that mentions them ranks below it.
    private static (int Offset, int Skipped, char Delimiter) FindHeader(string text, TableSchema schema)
    {
        var (best, bestRank, bestCount) = ((Offset: 0, Skipped: 0, Delimiter: ','), 0, 0);
        for (int offset = 0, line = 0; offset < text.Length && line < TableReader.MaxTitleLines; line++)
        {
            var end = text.IndexOf('\n', offset) is >= 0 and var found ? found : text.Length;
            var content = text[offset..Math.Min(end, offset + (1 << 16))];
            foreach (var delimiter in Delimiters)
            {
                var count = schema.Score(content.Split(delimiter));
                var rank = Rank(count, isProse: delimiter == ' ', isComment: content.StartsWith('#'));
                if (rank > bestRank)
                    (best, bestRank, bestCount) = ((offset, line, delimiter), rank, count);
            }
            if (bestCount >= 2 && line > best.Skipped && IsData(content.Split(best.Delimiter)))
                break;
            offset = end + 1;
        }
        return best;
    }

    // Two columns or more between real delimiters beat any number between spaces. Then more columns win, and then a line without a #.
    private static int Rank(int columns, bool isProse, bool isComment)
    {
        if (columns < 2)
            return isProse ? 0 : columns;
        return (isProse ? 0 : 2 * Limits.Columns) + 2 * columns + (isComment ? 0 : 1);
    }

    private static bool IsData(string[] cells) =>
        cells.Count(cell => cell.AsSpan().Trim("\" ") is [>= '0' and <= '9', ..]) >= 2;
}

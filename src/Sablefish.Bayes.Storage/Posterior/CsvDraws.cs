using System.Globalization;
using CsvHelper;

namespace Sablefish.Bayes.Storage.Posterior;

/// <summary>Draws as text, a row for each: from R, pandas, a spreadsheet or CmdStan. The file is streamed, as it may be very large.</summary>
internal static class CsvDraws
{
    private const int LinesToInspect = 200;

    public static DrawTable Read(string path)
    {
        try
        {
            string[] opening = [.. InputStream.Lines(path).Take(LinesToInspect)];
            if (opening.Any(line => line.Contains('\0', StringComparison.Ordinal)))
                throw new InputException(path, null, "this is not text, Parquet or an ADMB .psv file.");
            DrawTable table = ReadColumns(path, Separator(opening));
            return StanHeader.Find(opening)?.Interpret(table) ?? table;
        }
        catch (CsvFormatException error)
        {
            throw new InputException(
                path,
                error.LineNumber > 0 ? (int)error.LineNumber : null,
                $"this is not valid CSV. {error.Message}"
            );
        }
    }

    /// <summary>Judged from rows of numbers, since names such as <c>sel[2,3]</c> hold commas, as decimals may too.</summary>
    private static char Separator(string[] opening)
    {
        string[] rows =
        [
            .. opening.Where(line => !line.StartsWith('#') && line.Any(char.IsDigit)).TakeLast(3),
        ];
        bool InEveryRow(char separator) =>
            rows.Length > 0 && rows.All(row => row.TrimEnd().Contains(separator, StringComparison.Ordinal));
        return "\t;".FirstOrDefault(InEveryRow, ',');
    }

    private static DrawTable ReadColumns(string path, char separator)
    {
        var options = new CsvReaderOptions
        {
            Separator = separator,
            HasHeader = false,
            CommentPrefix = '#',
            TrimWhitespace = true,
            TrackLineNumbers = true,
        };
        using FileStream file = InputStream.Open(path);
        using var csv = CsvReader.Create(file, options);
        string[] names = [];
        TextColumn[] columns = [];
        List<int> lines = [];
        var marks = new DecimalMarks(path);
        while (csv.Read())
        {
            IEnumerable<string> cells = Enumerable
                .Range(0, csv.FieldCount)
                .Select(i => csv.GetString(i).Trim());
            if (cells.All(cell => cell.Length == 0))
                continue;
            // A lone cell above a row of names was a title.
            if (
                lines.Count == 0
                && (
                    names.Length == 0
                    || (names.Count(name => name.Length > 0) == 1 && cells.Count(IsName) > 1)
                )
            )
            {
                names = [.. cells];
                if (!names.Any(IsName))
                    throw new InputException(
                        path,
                        (int)csv.LineNumber,
                        "the first row must name the columns."
                    );
                columns = [.. names.Select(name => new TextColumn(path, name))];
                continue;
            }

            if (
                csv.FieldCount <= Array.FindLastIndex(names, name => name.Length > 0)
                || cells.Skip(names.Length).Any(cell => cell.Length > 0)
            )
            {
                throw new InputException(
                    path,
                    (int)csv.LineNumber,
                    $"the row has {csv.FieldCount} cells and the header {names.Length}. Is the file cut short?"
                );
            }
            lines.Add((int)csv.LineNumber);
            ChainLayout.RefuseTooMany(path, lines.Count, names.Length);
            int firstNamed = Array.FindIndex(names, name => name.Length > 0);
            for (int i = 0; i < names.Length; i++)
            {
                // R and pandas put row names first, under an empty header.
                if (names[i].Length == 0)
                {
                    if (i > firstNamed && i < csv.FieldCount && csv.GetString(i).Trim().Length > 0)
                        throw new InputException(path, lines[^1], $"column {i + 1} has a value but no name.");
                    continue;
                }
                if (
                    double.TryParse(
                        csv.GetSpan(i),
                        NumberStyles.Float,
                        CultureInfo.InvariantCulture,
                        out double value
                    )
                )
                    columns[i].Add(value);
                else
                    columns[i]
                        .Add(csv.GetString(i).Trim(), decimalComma: separator != ',', (int)csv.LineNumber);
                if (separator != ',' && double.IsFinite(columns[i].Values[^1]))
                    marks.See(csv.GetSpan(i), (int)csv.LineNumber);
            }
        }
        return TextColumn.Fill(
            new DrawTable(path, []) { Lines = lines },
            [.. columns.Where(column => column.Name.Length > 0)]
        );
    }

    private static bool IsName(string cell) => TextColumn.Number(cell.Replace(',', '.')) is null;

    /// <summary>Where numbers have both points and commas, one of the two marks thousands, and would be misread as a decimal.</summary>
    private sealed class DecimalMarks(string path)
    {
        private bool sawPoint,
            sawComma;

        public void See(ReadOnlySpan<byte> number, int line)
        {
            sawPoint |= number.Contains((byte)'.');
            sawComma |= number.Contains((byte)',');
            if (sawPoint && sawComma)
                throw new InputException(
                    path,
                    line,
                    "some numbers have a point and others a comma. Save them without marks of thousands."
                );
        }
    }
}

using System.Globalization;
using CsvHelper;

namespace Sablefish.Bayes.Storage.Posterior;

/// <summary>Draws as text, a row for each: from R, pandas, a spreadsheet or CmdStan. The file is streamed, as it may be very large.</summary>
internal static class CsvDraws
{
    private const int LinesToInspect = 200;

    public static StoredDraws Read(string path)
    {
        try
        {
            string[] opening = [.. InputStream.Lines(path).Take(LinesToInspect)];
            if (opening.Any(line => line.Contains('\0', StringComparison.Ordinal)))
                throw new InputException(path, null, "this is not text, Parquet or an ADMB .psv file.");
            Column[] all = ReadColumns(path, Separator(opening));
            (string, double[])[] numeric =
            [
                .. all.Where(column => !column.IsText)
                    .Select(column => (column.Name, column.Values.ToArray())),
            ];
            StoredDraws stored = StanHeader.Find(opening)?.Interpret(path, numeric)
                ?? new StoredDraws(ChainLayout.Arrange(path, numeric));
            return stored.LeavingOut(
                path,
                [.. all.Where(column => column.IsText).Select(column => column.Name)]
            );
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

    private static Column[] ReadColumns(string path, char separator)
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
        Column[] columns = [];
        long rows = 0;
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
                rows == 0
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
                columns = [.. names.Select(name => new Column(path, name))];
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
            ChainLayout.RefuseTooMany(path, ++rows, names.Length);
            for (int i = 0; i < names.Length; i++)
            {
                // R and pandas put row names under an empty header.
                if (names[i].Length == 0)
                    continue;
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
        return [.. columns.Where(column => column.Name.Length > 0)];
    }

    private static bool IsName(string cell) => Number(cell.Replace(',', '.')) is null;

    private static double? Number(string text) =>
        text.ToUpperInvariant() switch
        {
            "" or "NA" or "N/A" or "#N/A" or "NAN" or "-NAN" => double.NaN,
            "INF" or "+INF" => double.PositiveInfinity,
            "-INF" => double.NegativeInfinity,
            "TRUE" => 1,
            "FALSE" => 0,
            _ => double.TryParse(
                text.Replace('\u2212', '-'),
                NumberStyles.Float,
                CultureInfo.InvariantCulture,
                out double value
            )
                ? value
                : null,
        };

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

    /// <summary>A column of words alone is a label, and is left out. Words among numbers are an error.</summary>
    private sealed class Column(string path, string name)
    {
        private InputException? firstText;
        private bool needsNumbers = ChainLayout.IsPosition(name);

        public string Name => name;

        public List<double> Values { get; } = [];

        public bool IsText => firstText is not null;

        public void Add(double value)
        {
            Values.Add(value);
            needsNumbers |= !double.IsNaN(value);
            if (needsNumbers && firstText is not null)
                throw firstText;
        }

        public void Add(string text, bool decimalComma, int line)
        {
            double? number = Number(decimalComma ? text.Replace(',', '.') : text);
            if (number is null)
            {
                firstText ??= new InputException(
                    path,
                    line,
                    $"'{text[..Math.Min(text.Length, 40)]}' in column '{name}' is not a number."
                );
                // Such as 1,234.5, which is a number badly spelled and no label.
                needsNumbers |= !text.Any(char.IsLetter) && text.Any(char.IsDigit);
            }
            Add(number ?? double.NaN);
        }
    }
}

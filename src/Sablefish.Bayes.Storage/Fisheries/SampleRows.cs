using System.Globalization;
using Sablefish.Bayes.Models.Data;
using Sablefish.Bayes.Storage.Tables;

namespace Sablefish.Bayes.Storage.Fisheries;

/// <summary>The value of one class of a sample.</summary>
/// <param name="Value">Decimal arithmetic on the 15 digits that a spreadsheet keeps gives counts, percentages and proportions the same bits.</param>
/// <param name="Line">Where it is.</param>
/// <param name="Label">Its age or length, as written.</param>
internal sealed record SampleCell(decimal Value, int Line, string Label);

/// <summary>The rows of one year, fleet and sex, as they were written.</summary>
internal sealed class SampleRows(int year, string fleet, Sex sex, int line, bool keepsProportions)
{
    public int Year => year;

    public string Fleet => fleet;

    public Sex Sex => sex;

    public int Line => line;

    public SampleOrigin Origin { get; init; } = SampleOrigin.Usual;

    /// <summary>The rows of the other sex that have the same name, and are one sample with these.</summary>
    public SampleRows? Partner { get; set; }

    public SortedDictionary<int, SampleCell> Classes { get; } = [];

    /// <summary>The ages or lengths that are listed with no value.</summary>
    public List<double> Blanks { get; } = [];

    public decimal Sum => Classes.Values.Sum(cell => cell.Value);

    public double? Size { get; private set; }

    /// <summary>Whether its values are numbers of fish.</summary>
    public bool IsCounted { get; set; }

    public bool IsUsedAsRead =>
        keepsProportions && Size is not null && (double)Sum <= CompositionTable.LargestSumOfProportions;

    /// <summary>The age or length that a label such as 35+ or 17,5 stands for; NaN if it is none.</summary>
    public static double Measure(string label) =>
        double.TryParse(
            label.TrimEnd('+').Replace(',', '.'),
            NumberStyles.Float,
            CultureInfo.InvariantCulture,
            out double value
        )
            ? value
            : double.NaN;

    public void Add(InputTable.Row row, string column, int place, double value)
    {
        decimal exact = decimal.Parse(
            value.ToString("G15", CultureInfo.InvariantCulture),
            NumberStyles.Float,
            CultureInfo.InvariantCulture
        );
        if (!Classes.TryAdd(place, new(exact, row.Line, row.Text(column))))
            throw row.Error(
                $"duplicate row: {column} {row.Text(column)} of {this} is also on line {Classes[place].Line}."
            );
    }

    // It may stand on one row of the sample, or on all.
    public void ReadSize(InputTable.Row row)
    {
        if (row.Number("sample_size") is null)
            return;
        double size = row.Positive("sample_size");
        if (Size is { } earlier && earlier != size)
            throw row.Error(
                $"sample_size is {Spelling.Number(size)}, but an earlier row of {this} has {Spelling.Number(earlier)}."
            );
        if (size < 1)
            row.Doubt("sample_size", "is less than one fish.");
        Size = size;
    }

    /// <summary>A joint sample is asked of its males.</summary>
    /// <param name="span">Classes that it has whether or not it lists them. Null is only its own.</param>
    public CompositionSample Normalised((int First, int Last)? span = null)
    {
        SampleRows[] sexes = Partner is null ? [this] : [this, Partner];
        int first = span?.First ?? sexes.Min(rows => rows.Classes.Keys.Min());
        int last = span?.Last ?? sexes.Max(rows => rows.Classes.Keys.Max());
        decimal total = sexes.Sum(rows => rows.Sum);
        decimal sum = IsUsedAsRead ? 1 : total;
        double ShareOf(SampleRows rows, int place) =>
            rows.Classes.TryGetValue(place, out SampleCell? cell)
                ? double.Parse(
                    (cell.Value / sum).ToString(CultureInfo.InvariantCulture),
                    CultureInfo.InvariantCulture
                )
                : 0;
        return new(
            year,
            fleet,
            Partner is null ? sex : Sex.Both,
            first,
            [.. sexes.SelectMany(_ => Enumerable.Range(first, last - first + 1), ShareOf)]
        )
        {
            SampleSize = Size ?? Partner?.Size,
            Fish = IsCounted ? (double)total : null,
            Origin = Origin,
            IsJoint = Partner is not null,
        };
    }

    public override string ToString() =>
        $"the {year} {fleet} sample ({SampleOrigin.Join(SexColumn.Name(sex), Origin.Label)})";
}

using Sablefish.Bayes.Models.Data;
using Sablefish.Bayes.Storage.Fisheries;
using Sablefish.Bayes.Storage.Tables;

namespace Sablefish.Bayes.Storage.Nsei;

/// <summary>A table with one row for each sex and age, read as schedules by cell: the ages of males, then those of females.</summary>
internal sealed class AgeSchedules
{
    private const double HeaviestKg = 500;
    private readonly (Sex Sex, InputTable.Row Row)[] cells;

    public AgeSchedules(InputTable table)
    {
        Dictionary<(Sex Sex, int Age), InputTable.Row> rows = [];
        foreach (InputTable.Row row in table.Rows)
        {
            (Sex Sex, int Age) key = (
                SexColumn.MaleOrFemale(row),
                FisheryTables.WholeAge(row, "age", Limits.Ages)
            );
            if (!rows.TryAdd(key, row))
                throw row.Error(
                    $"duplicate row: {SexColumn.Name(key.Sex)}s of age {key.Age} are also on line {rows[key].Line}."
                );
        }

        IEnumerable<int> listed = rows.Keys.Select(key => key.Age).DefaultIfEmpty();
        (int first, int last) = (listed.Min(), listed.Max());
        if (last - first < 2)
            throw new InputException(table.Source, null, "it must have at least 3 ages.");
        InputTable.Row RowOf(Sex sex, int age) =>
            rows.TryGetValue((sex, age), out InputTable.Row row)
                ? row
                : throw new InputException(
                    table.Source,
                    null,
                    $"there is no row for {SexColumn.Name(sex)}s of age {age}. The ages run from {first} to {last}."
                );

        FirstAge = first;
        cells =
        [
            .. from sex in Sexes
            from age in Enumerable.Range(first, last - first + 1)
            select (sex, RowOf(sex, age)),
        ];
    }

    public static IReadOnlyList<Sex> Sexes { get; } = [Sex.Male, Sex.Female];

    public int FirstAge { get; }

    /// <summary>Weights in kg.</summary>
    public double[] Weights(string column)
    {
        foreach ((_, InputTable.Row row) in cells.Where(cell => cell.Row.Positive(column) > HeaviestKg))
            row.Doubt(column, "is too heavy for kg. Is it in grams?");
        if (cells.All(cell => cell.Row.Positive(column) < 0.015))
            cells[^1].Row.Doubt(column, "is too light for kg. Is it in tonnes?");
        return [.. cells.Select(cell => cell.Row.Positive(column))];
    }

    /// <summary>Values from 0 to 1.</summary>
    public double[] Shares(string column) => [.. cells.Select(cell => cell.Row.Share(column))];

    /// <summary>Males' cells are not read, and are 0.</summary>
    public double[] Maturity()
    {
        double[] mature = [.. cells.Select(cell => cell.Sex == Sex.Female ? cell.Row.Share("maturity") : 0)];
        return mature.Any(share => share > 0)
            ? mature
            : throw cells[^1].Row.Error("no female of any age is mature.");
    }
}

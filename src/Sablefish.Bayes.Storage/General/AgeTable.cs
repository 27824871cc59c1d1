using Sablefish.Bayes.Models.Data;
using Sablefish.Bayes.Models.General;
using Sablefish.Bayes.Storage.Fisheries;
using Sablefish.Bayes.Storage.Tables;
using static Sablefish.Bayes.Storage.Spelling;

namespace Sablefish.Bayes.Storage.General;

/// <summary>
/// A table of values at age: weights, maturity, fecundity or mortality. It is constant, or has a <c>year</c> for every year, or a
/// <c>from_year</c> for each period.
/// </summary>
internal sealed class AgeTable
{
    public const double HeaviestKg = 500;
    private const double LightestKg = 0.015;
    private const double MostMortality = 5;

    private static readonly Dictionary<string, (string Value, string[] Optional)> Layouts = new()
    {
        [ValuesAtAge.Weights] = ("weight_kg", ["fleet", "sex"]),
        [ValuesAtAge.Maturity] = ("maturity", []),
        [ValuesAtAge.Fecundity] = ("fecundity_kg", []),
        [ValuesAtAge.Mortality] = ("M", ["sex"]),
    };

    private readonly FisheryShape shape;
    private readonly string column;
    private readonly Dictionary<(string? Fleet, int Year, Sex Sex, int Age), InputTable.Row> cells = [];

    private AgeTable(InputTable table, FisheryShape shape)
    {
        Table = table;
        this.shape = shape;
        column = Layouts[Name].Value;
        if (HasEveryYear && table.Columns.Contains("from_year"))
            throw new InputException(table.Source, null, "it has both year and from_year. Keep one.");
        foreach (
            InputTable.Row row in table.Rows.Where(row =>
                row.NonNegative(column, Name == ValuesAtAge.Maturity) is not null
            )
        )
            Add(row);
        if (cells.Count == 0)
            throw new InputException(table.Source, null, "there are no values below the header.");

        ValuesAtAge SeriesOf(string? fleet)
        {
            IEnumerable<int> years = cells
                .Keys.Where(key => key.Fleet == fleet)
                .Select(key => key.Year)
                .Distinct()
                .Order();
            return new(Name, fleet, [.. years.Select(year => (year, RowOf(fleet, year)))]);
        }
        Series =
        [
            .. cells.Keys.Select(key => key.Fleet).Distinct().Order(StringComparer.Ordinal).Select(SeriesOf),
        ];
    }

    public static IEnumerable<string> Names => Layouts.Keys;

    public InputTable Table { get; }

    public string Name => Table.Findings.Table;

    /// <summary>The stock's first, and then each fleet's.</summary>
    public IReadOnlyList<ValuesAtAge> Series { get; }

    private bool HasEveryYear => Table.Columns.Contains("year");

    public static bool IsIn(DataFolder folder, string name) => folder.Read(name, SchemaOf(name)) is not null;

    /// <summary>Null if the folder lacks it.</summary>
    public static AgeTable? Read(DataFolder folder, string name, FisheryShape shape) =>
        folder.Read(name, SchemaOf(name)) is { } table ? new(table, shape) : null;

    /// <summary>Objects to a schedule of weights that is plausible only in another unit, alone or beside the others.</summary>
    public static void DoubtUnits(IEnumerable<AgeTable> tables)
    {
        // No stock's heaviest age differs so much between two years, or between two fleets.
        const double MostRatio = 30;

        (InputTable.Row Row, string Column, double Value)[] heaviest =
        [
            .. from table in tables
            where table.column.EndsWith("_kg", StringComparison.Ordinal)
            from period in table.cells.GroupBy(cell => (cell.Key.Fleet, cell.Key.Year), cell => cell.Value)
            let row = period.MaxBy(table.ValueOf)
            select (row, table.column, table.ValueOf(row)),
        ];
        foreach ((InputTable.Row row, string name, double value) in heaviest)
        {
            double least = heaviest.Min(each => each.Value);
            if (value > HeaviestKg)
                row.Doubt(name, "is too heavy for kg. Is it in grams?");
            else if (value < LightestKg)
                row.Doubt(name, "is too light for the heaviest age, in kg. Is it in tonnes?");
            else if (value > MostRatio * least)
                row.Doubt(
                    name,
                    $"is far above {Number(least)}, the heaviest age of another year, fleet or table. Are both in kg?"
                );
        }
    }

    /// <summary>Fails unless every series covers these years. Returns a warning of the years that it has to spare.</summary>
    public IEnumerable<string> Cover(int first, int last)
    {
        List<int> spare = [];
        foreach (ValuesAtAge series in Series)
        {
            int[] listed = [.. series.Periods.Select(period => period.From)];
            int[] missing =
            [
                .. Enumerable
                    .Range(first, last - first + 1)
                    .Where(year => HasEveryYear ? !listed.Contains(year) : year < listed[0]),
            ];
            if (missing.Length > 0)
            {
                string remedy = HasEveryYear
                    ? " For rows that hold until the next ones, call the column from_year."
                    : "";
                throw new InputException(
                    Table.Source,
                    null,
                    $"{series.Fleet ?? "the stock"} has no values for {Years(missing)}.{remedy}"
                );
            }
            int holdsAtFirst = listed.Last(year => year <= first);
            spare.AddRange(
                listed.Where(year => year < holdsAtFirst || (year > last + 1 && shape.Use.LastYear is null))
            );
        }
        return spare.Count == 0
            ? []
            :
            [
                $"{Table.Source}: the rows of {Years(spare.Distinct())} are outside the model's years, and are not used.",
            ];
    }

    private static TableSchema SchemaOf(string name) =>
        new("age", Layouts[name].Value)
        {
            Optional = ["year", "from_year", .. Layouts[name].Optional],
            Text = ["fleet", "sex"],
            Spread = ("age", Layouts[name].Value),
        };

    private double ValueOf(InputTable.Row row) =>
        Name == ValuesAtAge.Maturity ? row.Share(column) : row.Number(column)!.Value;

    private void Add(InputTable.Row row)
    {
        string? fleet = InputTable.IsMissing(row.Text("fleet")) ? null : row.Name("fleet", shape.Fleets);
        int year =
            HasEveryYear ? row.Year()
            : Table.Columns.Contains("from_year") ? row.Year("from_year")
            : 0;
        Sex sex = shape.SexOf(row, Table);
        if (Name == ValuesAtAge.Mortality && row.Positive(column) > MostMortality)
            row.Doubt(column, "is too high for a rate per year. Is it a percentage?");

        int age = shape.Age(row, "age");
        foreach (Sex each in sex == Sex.Both ? Sexes : [sex])
        {
            if (!cells.TryAdd((fleet, year, each, age), row))
                throw row.Error(
                    $"duplicate row: age {age} is also on line {cells[(fleet, year, each, age)].Line}."
                );
        }
    }

    private Sex[] Sexes => shape.OneSex ? [Sex.Both] : [Sex.Male, Sex.Female];

    /// <summary>By age and sex.</summary>
    private double[] RowOf(string? fleet, int year)
    {
        List<double> values = [];
        foreach (Sex sex in Sexes)
        {
            string whose =
                $"{fleet ?? "the stock"}{(year > 0 ? $" in {year}" : "")}{(Table.Columns.Contains("sex") ? $" ({sex.ToString().ToLowerInvariant()})" : "")}";
            for (int age = shape.FirstAge; age <= shape.LastAge; age++)
            {
                if (!cells.TryGetValue((fleet, year, sex, age), out InputTable.Row row))
                    throw new InputException(
                        Table.Source,
                        null,
                        $"{whose} has no value for age {age}. The model's ages run from {shape.FirstAge} to {shape.LastAge}."
                    );
                if (ValueOf(row) == 0 && age > shape.FirstAge && values[^1] > 0)
                    row.Doubt(column, $"follows a younger age that has more, and missing is not 0.");
                values.Add(ValueOf(row));
            }
            if (values.TakeLast(shape.LastAge - shape.FirstAge).Sum() == 0)
                throw new InputException(
                    Table.Source,
                    null,
                    $"{whose} has a value of 0 at every age after the first."
                );
        }
        return [.. values];
    }
}

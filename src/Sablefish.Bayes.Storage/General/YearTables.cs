using Sablefish.Bayes.Models.General;
using Sablefish.Bayes.Storage.Tables;
using static Sablefish.Bayes.Storage.Spelling;

namespace Sablefish.Bayes.Storage.General;

/// <summary>The tables that have one value for each year: recruitment's covariate, and the catch in numbers of each fishery.</summary>
internal sealed class YearTables
{
    private const string Covariate = GeneralDynamics.CovariateTable;
    private const string Numbers = GeneralCatches.NumbersTable;

    private readonly InputTable? covariate;
    private readonly bool needsCovariate;

    /// <param name="folder">The data.</param>
    /// <param name="models">Those of the whole config. What any of them uses is needed.</param>
    public YearTables(DataFolder folder, IReadOnlyList<GeneralSettings> models)
    {
        covariate = folder.Read(Covariate, new("year", "value"));
        InputTable? numbers = folder.Read(Numbers, new("year", "fleet", "thousands") { Text = ["fleet"] });
        Tables = [.. new[] { covariate, numbers }.OfType<InputTable>()];

        GeneralFleet[] fleets = [.. models.SelectMany(model => model.Fleets)];
        string[] names = [.. fleets.Select(fleet => fleet.Name).Distinct()];
        string[] counting =
        [
            .. fleets.Where(fleet => fleet.Catch?.InNumbers == true).Select(fleet => fleet.Name),
        ];
        needsCovariate = models.Any(model => model.Recruitment.CovariateSlope is not null);
        if (needsCovariate && covariate is null)
            throw new InputException(
                folder.Location,
                null,
                "priors.covariate_slope needs a table covariate, with year and value."
            );
        if (counting.Length > 0 && numbers is null)
            throw new InputException(
                folder.Location,
                null,
                $"catch_in = \"numbers\" needs a table {Numbers}, with year, fleet and thousands."
            );
        if (!needsCovariate)
            covariate?.Findings.RefuseDropped(
                null,
                "it would not be used. To use it, give priors.covariate_slope.",
                new()
            );

        List<ValuesAtAge> series = [];
        if (covariate is not null)
            series.Add(new(Covariate, null, ByYear(covariate.Rows, row => row.Number("value"))));
        foreach (
            IGrouping<string, InputTable.Row> rows in (numbers?.Rows ?? []).GroupBy(row =>
                row.Name("fleet", names)
            )
        )
        {
            if (!counting.Contains(rows.Key))
                numbers!.Findings.RefuseDropped(
                    rows.First().Line,
                    $"the numbers of {rows.Key} would not be used. To use them, give that fleet catch_in = \"numbers\".",
                    new() { Fleet = rows.Key }
                );
            series.Add(new(Numbers, rows.Key, ByYear(rows, row => row.NonNegative("thousands"))));
        }
        Series =
        [
            .. series
                .Where(each => each.Periods.Count > 0)
                .OrderBy(each => each.Fleet, StringComparer.Ordinal),
        ];
    }

    public static IEnumerable<string> Names => [Covariate, Numbers];

    public IReadOnlyList<InputTable> Tables { get; }

    /// <summary>Each has a row of one value for each year.</summary>
    public IReadOnlyList<ValuesAtAge> Series { get; }

    /// <summary>The fisheries whose landings need a cv.</summary>
    public static IEnumerable<string> WithCvs(IEnumerable<GeneralSettings> models) =>
        models
            .SelectMany(model => model.Fleets)
            .Where(fleet => fleet.Catch?.UsesCvs == true)
            .Select(fleet => fleet.Name);

    /// <summary>Fails unless a covariate that is used has all these years.</summary>
    public void Cover(int first, int last)
    {
        IEnumerable<int> given = Series
            .Where(each => each.Table == Covariate)
            .SelectMany(each => each.Periods)
            .Select(period => period.From);
        if (
            needsCovariate
            && Enumerable.Range(first, last - first + 1).Except(given).ToArray() is [_, ..] missing
        )
            throw new InputException(
                covariate!.Source,
                null,
                $"there is no value for {Years(missing)}. Where it was not measured, give its mean."
            );
    }

    private static (int From, double[] Row)[] ByYear(
        IEnumerable<InputTable.Row> rows,
        Func<InputTable.Row, double?> read
    )
    {
        Dictionary<int, int> lines = [];
        List<(int From, double[] Row)> values = [];
        foreach (InputTable.Row row in rows)
        {
            int year = row.Year();
            if (!lines.TryAdd(year, row.Line))
                throw row.Error($"duplicate year: {year} is also on line {lines[year]}.");
            if (read(row) is double value)
                values.Add((year, [value]));
        }
        return [.. values.OrderBy(each => each.From)];
    }
}

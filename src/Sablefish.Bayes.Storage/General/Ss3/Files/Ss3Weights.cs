using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Storage.General.Ss3;

/// <summary><c>wtatage.ss</c>: weights and fecundity by year, sex and age.</summary>
internal sealed class Ss3Weights
{
    public const string FileName = "wtatage.ss";

    /// <summary>In place of a fleet's number: maturity times fecundity.</summary>
    public const int Fecundity = -2;

    /// <summary>In place of a fleet's number: the stock at the start of the year.</summary>
    public const int Stock = 0;

    private readonly Ss3Data data;
    private readonly Dictionary<(int Fleet, int Sex), double[]?[]> byYear = [];
    private readonly Origin end;
    private readonly int lastYear;

    public Ss3Weights(Ss3Stream file, Ss3Data data, Ss3Forecast forecast)
    {
        this.data = data;
        lastYear = data.LastYear + forecast.Years;
        int oldest = file.Integer("the oldest age", 0, Limits.Ages);
        List<(Ss3Row Row, int Year, int Fleet)> rows = [];
        foreach (Ss3Row row in file.List("the list of weights", 7 + oldest))
            rows.Add(
                (
                    row,
                    row.Integer(0, "the year", -9998, 9999),
                    row.Integer(5, "the fleet", Fecundity, Ss3Stream.Largest)
                )
            );
        end = file.Here;

        // A fleet that has no row for many years carries its last year on.
        Dictionary<int, int> carried = rows.GroupBy(row => row.Fleet, row => row.Year)
            .Where(years => years.Min() >= 0)
            .ToDictionary(years => years.Key, years => years.Max());
        foreach ((Ss3Row row, int year, int fleet) in rows)
        {
            int sex = row.Integer(2, "the sex", 1, 2) - 1;
            if (Math.Abs(row[1]) > 1 || row[3] > 1 || row[4] > 1)
                continue;
            double[] values =
            [
                .. Enumerable
                    .Range(0, data.LastAge + 1)
                    .Select(age => row.NonNegative(6 + Math.Min(age, oldest), "a weight")),
            ];
            int first = Math.Max(Math.Abs(year), data.FirstYear);
            bool goesOn = year < 0 || carried.GetValueOrDefault(fleet, -1) == first;
            for (int each = fleet; each <= (row[1] < 0 ? data.Fleets.Count : fleet); each++)
                Fill(each, sex, first, goesOn ? int.MaxValue : first, values);
        }
    }

    /// <summary>For each year through the one after the last, its values by age.</summary>
    /// <param name="fleet">Its number, <see cref="Stock"/> or <see cref="Fecundity"/>.</param>
    /// <param name="sex">0 for females.</param>
    public IEnumerable<(int Year, double[] Values)> Of(int fleet, int sex)
    {
        double[]?[]? years = byYear.GetValueOrDefault((fleet, sex));
        for (int year = data.FirstYear; year <= data.LastYear + 1; year++)
        {
            if (years?[year - data.FirstYear] is { } values)
                yield return (year, values);
            else if (year <= data.LastYear)
                throw end.Error($"the list ends with no row for fleet {fleet} and sex {sex + 1} in {year}.");
        }
    }

    /// <summary>A place to name if any values change within these years. Null if none does.</summary>
    public Origin? ChangeAfter(int first, int last) =>
        byYear.Values.Any(years =>
            years[(first - data.FirstYear)..(last - data.FirstYear + 1)]
                .Any(values =>
                    values is not null && !values.SequenceEqual(years[first - data.FirstYear] ?? [])
                )
        )
            ? end
            : null;

    private void Fill(int fleet, int sex, int first, int last, double[] values)
    {
        if (fleet > data.Fleets.Count)
            return;
        if (!byYear.TryGetValue((fleet, sex), out double[]?[]? years))
            byYear[(fleet, sex)] = years = new double[lastYear - data.FirstYear + 1][];
        for (int year = first; year <= Math.Min(last, lastYear); year++)
            years[year - data.FirstYear] = values;
    }
}

using MathNet.Numerics.Statistics;
using Sablefish.Bayes.Reports.Review;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Storage;
using Sablefish.Bayes.Storage.Output;
using Sablefish.Bayes.Storage.Review;
using Sablefish.Bayes.Storage.Tables;

namespace Sablefish.Bayes.Reviewing;

/// <summary>A user's yearly series, such as a sea temperature.</summary>
internal sealed record EnvironmentalSeries(string Name, SortedDictionary<int, double> Values);

/// <summary>Pearson's correlations of recruitment deviations, draw by draw, with environmental series, and among those series.</summary>
internal static class Correlations
{
    private const int FewestYears = 3;

    /// <summary>Reads a table of <c>year</c> and a column for each series.</summary>
    public static IReadOnlyList<EnvironmentalSeries> Read(string path, Action<string> warn)
    {
        InputTable table = TableReader.Read(path, new TableSchema("year") { KeepOthers = true });
        EnvironmentalSeries[] series =
        [
            .. table
                .Columns.Where(column => column != "year")
                .Select(column => new EnvironmentalSeries(column, [])),
        ];
        if (series.Length == 0)
            throw new InputException(
                table.Source,
                null,
                "there is no series. Beside year, give a column for each."
            );
        if (series.Length > Limits.Fleets)
            throw new InputException(
                table.Source,
                null,
                $"there are more series than the limit of {Limits.Fleets}."
            );
        Dictionary<int, int> lines = [];
        foreach (InputTable.Row row in table.Rows)
        {
            int year = row.Year();
            if (!lines.TryAdd(year, row.Line))
                throw row.Error($"the year {year} is also on line {lines[year]}.");
            foreach (EnvironmentalSeries each in series)
            {
                if (row.Number(each.Name) is double value)
                    each.Values[year] = value;
            }
        }
        foreach (string warning in table.Warnings)
            warn(warning);
        return series;
    }

    /// <param name="fit">A model with draws.</param>
    /// <param name="series">The user's.</param>
    /// <param name="lag">Each year class meets the environment of so many years after its birth.</param>
    public static Table Of(ReviewedFit fit, IReadOnlyList<EnvironmentalSeries> series, int lag)
    {
        IReadOnlyList<YearClass> classes = fit.Rules.YearClasses;
        if (classes.Count == 0)
            throw new InputException(
                fit.Fit.Folder.Root,
                null,
                $"{fit.Name} estimates no recruitment deviations."
            );
        Draws draws = fit.Fit.ReadDraws([.. classes.Select(each => each.Parameter)]);
        Table table = new(
            $"Correlations with the recruitment of {fit.Name}",
            "series",
            "with",
            "years",
            "r",
            "q025",
            "q975",
            "p_positive"
        );
        foreach ((string name, SortedDictionary<int, double> values) in series)
        {
            YearClass[] shared = [.. classes.Where(each => values.ContainsKey(each.BirthYear + lag))];
            double[] environment = [.. shared.Select(each => values[each.BirthYear + lag])];
            if (!Suffices(environment))
            {
                table.Add(name, ReviewRules.Recruitment, shared.Length, null, null, null, null);
                table.Notes.Add(
                    $"{name} has no correlation: it must vary, and share at least {FewestYears} years with the year classes "
                        + FormattableString.Invariant(
                            $"born from {classes[0].BirthYear} to {classes[^1].BirthYear}."
                        )
                );
                continue;
            }
            double[][] deviations = [.. shared.Select(each => draws.Column(each.Parameter))];
            double[] r =
            [
                .. Enumerable
                    .Range(0, draws.Count)
                    .Select(draw => Correlation.Pearson(deviations.Select(year => year[draw]), environment))
                    .Order(),
            ];
            table.Add(
                name,
                ReviewRules.Recruitment,
                shared.Length,
                Moments.Quantile(r, 0.5),
                Moments.Quantile(r, 0.025),
                Moments.Quantile(r, 0.975),
                (double)r.Count(value => value > 0) / r.Length
            );
        }

        foreach ((int i, EnvironmentalSeries one) in series.Index())
        {
            foreach (EnvironmentalSeries other in series.Skip(i + 1))
            {
                int[] years = [.. one.Values.Keys.Where(other.Values.ContainsKey)];
                (double[] x, double[] y) = (
                    [.. years.Select(year => one.Values[year])],
                    [.. years.Select(year => other.Values[year])]
                );
                table.Add(
                    one.Name,
                    other.Name,
                    years.Length,
                    Suffices(x) && Suffices(y) ? Correlation.Pearson(x, y) : null,
                    null,
                    null,
                    null
                );
            }
        }
        table.Notes.Add(
            "The interval reflects uncertainty in the deviations alone. It does not test whether a relation holds in other years."
        );
        return table;
    }

    private static bool Suffices(double[] values) =>
        values.Length >= FewestYears && values.Min() < values.Max();
}

using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Output;
using static System.FormattableString;

namespace Sablefish.Bayes.Reports.Review;

/// <summary>What differs in the settings and the data of some models.</summary>
internal static class Differences
{
    /// <summary>Each key of <c>[model]</c> that is not the same in all, with its value in each. Null is absent.</summary>
    public static IEnumerable<(string Key, string?[] Values)> OfSettings(
        IReadOnlyList<ConfiguredModel> models
    ) => OfTables(models.Select(model => model.Definition.Table));

    public static IEnumerable<(string Key, string?[] Values)> OfTables(IEnumerable<ConfigTable> tables)
    {
        Dictionary<string, string>[] settings =
        [
            .. tables.Select(table => Flatten(table, "").ToDictionary()),
        ];
        return settings
            .SelectMany(each => each.Keys)
            .Distinct()
            .Select(key => (Key: key, Values: settings.Select(each => each.GetValueOrDefault(key)).ToArray()))
            .Where(key => key.Values.Distinct().Count() > 1);
    }

    /// <summary>The years of each source that each fit adds to the one before it, drops, or has other values for.</summary>
    public static Table OfData(IReadOnlyList<(string Name, ReviewedFit Fit)> fits)
    {
        Table table = new(
            "Fitted data that differ from the run before",
            "run",
            "source",
            "fleet",
            "added",
            "dropped",
            "changed"
        );
        foreach (((_, ReviewedFit before), (string name, ReviewedFit after)) in fits.Zip(fits.Skip(1)))
        {
            int rows = table.Rows.Count;
            (var old, var now) = (Fitted(before), Fitted(after));
            foreach ((string source, string fleet) in old.Concat(now).Select(series => series.Key).Distinct())
            {
                (ILookup<int, Datum> was, ILookup<int, Datum> @is) = (
                    old[(source, fleet)].ToLookup(d => d.Year),
                    now[(source, fleet)].ToLookup(d => d.Year)
                );
                string?[] years =
                [
                    Spans(@is.Where(year => !was.Contains(year.Key))),
                    Spans(was.Where(year => !@is.Contains(year.Key))),
                    Spans(@is.Where(year => was.Contains(year.Key) && !year.SequenceEqual(was[year.Key]))),
                ];
                if (years.Any(each => each is not null))
                    table.Add([name, source, fleet, .. years]);
            }

            foreach (string source in Unlisted(before, after))
                table.Add(name, source, null, null, null, "yes");
            if (table.Rows.Count == rows && before.Model.DataHash != after.Model.DataHash)
                table.Add(name, "other data, or digits beyond the fifth", null, null, null, "yes");
        }
        return table;
    }

    /// <summary>Sources without years, such as an ageing error, whose summary in <c>check</c> differs.</summary>
    private static IEnumerable<string> Unlisted(ReviewedFit before, ReviewedFit after)
    {
        HashSet<DataCoverage> differing = [.. before.Model.Inputs.Coverage];
        differing.SymmetricExceptWith(after.Model.Inputs.Coverage);
        return differing.Where(each => each.FirstYear is null).Select(each => each.Source).Distinct();
    }

    private static ILookup<(string Source, string Fleet), Datum> Fitted(ReviewedFit fit) =>
        Datum
            .Group(fit.Model.Model.Describe()?.Observations ?? [])
            .ToLookup(each => (each.Datum.Source, each.Datum.Fleet), each => each.Datum);

    /// <summary>Such as "1990, 2019-2021"; null for no years.</summary>
    private static string? Spans(IEnumerable<IGrouping<int, Datum>> years) =>
        string.Join(
            ", ",
            years
                .Select(year => year.Key)
                .Order()
                .Index()
                .GroupBy(year => year.Item - year.Index, year => year.Item)
                .Select(span =>
                    span.Count() == 1
                        ? Invariant($"{span.First()}")
                        : Invariant($"{span.First()}-{span.Last()}")
                )
        )
            is [_, ..] text
            ? text
            : null;

    private static IEnumerable<(string, string)> Flatten(ConfigTable table, string prefix) =>
        table.Entries.SelectMany(entry =>
            entry.Value is ConfigTable inner
                ? Flatten(inner, $"{prefix}{TomlWriting.Key(entry.Key)}.")
                : [(prefix + TomlWriting.Key(entry.Key), TomlWriting.Inline(entry.Value))]
        );
}

using Sablefish.Bayes.Models.Data;
using Sablefish.Bayes.Storage.Tables;

namespace Sablefish.Bayes.Storage.Fisheries;

/// <summary>Warns of data that are valid but probably not what was meant.</summary>
internal static class LikelySlips
{
    // A slip of units is a factor of 1,000. Real series move far less from one value to the next.
    private const double Jump = 200;

    // No stock has yielded more than about 13 million tonnes in a year.
    private const double LargestLandings = 2e7;

    public static void InCatch(
        InputTable table,
        List<CatchRecord> catches,
        string[] fisheries,
        Dictionary<(int, string), int> lines
    )
    {
        var lastYear = catches.Max(record => record.Year);
        AcrossSeries(
            table,
            catches.FindAll(record => fisheries.Contains(record.Fleet) && record.LandedTonnes > 0)
        );
        foreach (var fleet in fisheries)
        {
            var series = catches.FindAll(record => record.Fleet == fleet);
            var active = series.FindAll(record => record.LandedTonnes > 0);
            int Line(CatchRecord record) => lines[(record.Year, fleet)];
            InUnits(
                table,
                $"{fleet} landings",
                active.ConvertAll(record => (record.Year, record.LandedTonnes!.Value, Line(record)))
            );
            InUnits(
                table,
                $"{fleet} releases",
                [
                    .. series
                        .Where(record => record.ReleasedTonnes > 0)
                        .Select(record => (record.Year, record.ReleasedTonnes!.Value, Line(record))),
                ]
            );
            if (series.Find(record => record.ReleasedTonnes > 0 && !(record.LandedTonnes > 0)) is { } unused)
                table.Warn(
                    Line(unused),
                    $"{fleet} has releases but no landings in {unused.Year}. Such releases are not used."
                );
            if (active.Count == 0)
                continue;

            if (active.Find(record => record.LandedTonnes > LargestLandings) is { } huge)
                table.Warn(
                    Line(huge),
                    $"{fleet} landings of {Spelling.Number(huge.LandedTonnes!.Value)} t exceed any fishery's. Are they in kilograms?"
                );
            var gaps = Enumerable
                .Range(active[0].Year, lastYear - active[0].Year + 1)
                .Except(series.Where(record => record.LandedTonnes is not null).Select(record => record.Year))
                .ToList();
            if (gaps.Count > 0)
            {
                table.Warn(
                    null,
                    $"{fleet} has no landings given for {Years(gaps)}, so it is taken not to have fished. "
                        + "Write 0 if that is so; if not, rows are missing or a year is mistyped."
                );
            }
        }
    }

    /// <summary>Warns at the first jump between successive values that looks like a change of units.</summary>
    public static void InUnits(InputTable table, string what, List<(int Year, double Value, int Line)> series)
    {
        var typical = series.Select(point => point.Value).Order().ElementAtOrDefault((series.Count - 1) / 2);
        for (var i = 1; i < series.Count; i++)
        {
            var (odd, usual) =
                Math.Abs(Math.Log(series[i].Value / typical))
                > Math.Abs(Math.Log(series[i - 1].Value / typical))
                    ? (series[i], series[i - 1])
                    : (series[i - 1], series[i]);
            if (Math.Max(odd.Value / usual.Value, usual.Value / odd.Value) < Jump)
                continue;
            table.Warn(
                odd.Line,
                $"{what}: {Spelling.Number(odd.Value)} in {odd.Year}, against {Spelling.Number(usual.Value)} in {usual.Year}. "
                    + "Check the units: are there kilograms among tonnes?"
            );
            return;
        }
    }

    public static void OutsideYears(
        InputTable table,
        IEnumerable<(int Year, int Line)> observations,
        (int First, int Last) years
    )
    {
        var outside = observations.Where(one => one.Year < years.First || one.Year > years.Last).ToList();
        if (outside.Count > 0)
        {
            var unused = Years([.. outside.Select(one => one.Year)]);
            table.Warn(
                outside[0].Line,
                $"observations of {unused} are not used, since the catch runs from {years.First} to {years.Last}."
            );
        }
    }

    // A whole series in kilograms has no jump in it, and shows only against the others.
    private static void AcrossSeries(InputTable table, List<CatchRecord> active)
    {
        var fleets = active
            .GroupBy(record => record.Fleet)
            .OrderByDescending(fleet => fleet.Average(record => record.LandedTonnes))
            .ToList();
        if (
            fleets is [var largest, var next, ..]
            && largest.Min(record => record.LandedTonnes) > next.Max(record => record.LandedTonnes)
            && largest.Average(record => record.LandedTonnes)
                > Jump / 2 * next.Average(record => record.LandedTonnes)
        )
        {
            table.Warn(
                null,
                $"{largest.Key} lands over {Jump / 2} times as much as any other fishery. Are its landings in kilograms?"
            );
        }
        foreach (var fleet in fleets.Where(fleet => fleet.Any(record => record.ReleasedTonnes > 0)))
        {
            if (
                fleet.All(record =>
                    !(record.ReleasedTonnes > 0) || record.ReleasedTonnes > 10 * record.LandedTonnes
                )
            )
                table.Warn(
                    null,
                    $"{fleet.Key} always releases over 10 times what it lands. Are its releases in kilograms?"
                );
        }
    }

    private static string Years(List<int> years)
    {
        List<int> sorted = [.. years.Distinct().Order()];
        return sorted.Count > 4
            ? $"{sorted.Count} years from {sorted[0]} to {sorted[^1]}"
            : string.Join(", ", sorted);
    }
}

using MathNet.Numerics.Statistics;
using Sablefish.Bayes.Models.Data;
using Sablefish.Bayes.Storage.Tables;
using static Sablefish.Bayes.Storage.Spelling;

namespace Sablefish.Bayes.Storage.Fisheries;

/// <summary>A positive value of a yearly series.</summary>
internal readonly record struct YearValue(int Year, double Value, int Line);

/// <summary>Objects to values that are implausible in their unit, and plausible in another. A config may confirm any of them.</summary>
internal static class LikelySlips
{
    // A slip of units is a factor of 1,000, or 2,205 for pounds. A step this large may be one.
    private const double Jump = 200;

    // Fewer than ten stocks have ever yielded so many tonnes in a year.
    private const double LargestLandings = 3e6;

    private const double LargestCv = 2;

    /// <param name="table">The catch.</param>
    /// <param name="column">That of the landings.</param>
    /// <param name="catches">Of the fisheries alone, in the years that are fitted.</param>
    /// <param name="lines">Of each year and fleet.</param>
    public static void InCatch(
        TableFindings table,
        string column,
        IReadOnlyList<CatchRecord> catches,
        IReadOnlyDictionary<(int, string), int> lines
    )
    {
        YearValue[] Series(IEnumerable<CatchRecord> records, Func<CatchRecord, double?> tonnes) =>
            [
                .. records
                    .Where(record => tonnes(record) > 0)
                    .OrderBy(record => record.Year)
                    .Select(record => new YearValue(
                        record.Year,
                        tonnes(record)!.Value,
                        lines[(record.Year, record.Fleet)]
                    )),
            ];

        double allLanded = catches.Sum(record => record.LandedTonnes ?? 0);
        foreach (IGrouping<string, CatchRecord> fleet in catches.GroupBy(record => record.Fleet))
        {
            YearValue[] landed = Series(fleet, record => record.LandedTonnes);
            YearValue[] released = Series(fleet, record => record.ReleasedTonnes);
            double others = catches
                .Where(record => record.Fleet != fleet.Key)
                .Max(record => record.LandedTonnes)
                ?? 0;
            double largest = landed.Select(point => point.Value).Append(others).Max();
            void Doubt(string where, IEnumerable<YearValue> points, string cause) =>
                table.Doubt(points.First().Line, cause, where, fleet.Key, points.Select(point => point.Year));

            bool hasSteps = InTonnes(table, column, fleet.Key, landed, others);
            InTonnes(table, "released_t", fleet.Key, released, largest);
            if (
                !hasSteps
                && landed.Where(point => point.Value > LargestLandings).ToArray() is [var huge, ..] all
            )
                Doubt(
                    column,
                    all,
                    $"{fleet.Key} lands {Number(huge.Value)} t in {huge.Year}, more than nearly any fishery. Is that in kilograms?"
                );
            // A whole series in kilograms has no step in it, and shows only against the others.
            else if (
                others > 0
                && landed.Length > 0
                && landed.Select(point => point.Value).Median() > Math.Max(1e5, 100 * others)
            )
                Doubt(
                    column,
                    landed,
                    $"{fleet.Key} lands over 100 times as much as any other fishery. Are its landings in kilograms?"
                );

            double yearlyLandings = allLanded / catches.DistinctBy(record => record.Year).Count();
            if (released.Length > 0 && released.Select(point => point.Value).Median() > 10 * yearlyLandings)
                Doubt(
                    "released_t",
                    released,
                    $"{fleet.Key} releases over 10 times what all fisheries land. Are its releases in kilograms?"
                );
        }
    }

    /// <summary>No stock changes 200-fold from one survey to the next.</summary>
    public static void InIndex(TableFindings table, string fleet, YearValue[] series)
    {
        List<YearValue[]> runs = Runs(series);
        int longest = runs.IndexOf(runs.MaxBy(run => run.Length)!);
        foreach (
            int place in new[] { longest - 1, longest + 1 }.Where(place => place >= 0 && place < runs.Count)
        )
            DoubtRun(table, "value", fleet, runs, place, longest);
        if (runs.Count == 1)
            InPeaks(table, "value", fleet, series);
    }

    /// <summary>A CV, or the sd of a logarithm.</summary>
    public static double Cv(InputTable.Row row, string column)
    {
        double cv = row.Positive(column, mayBePercent: true);
        if (cv > LargestCv)
            row.Doubt(
                column,
                "is too large for a fraction. Is it a percentage, or a standard error? Write 20% as 0.2."
            );
        return cv;
    }

    // Fisheries do open, close and collapse in a year. A step is doubted only where it looks more like another unit than like those.
    private static bool InTonnes(
        TableFindings table,
        string column,
        string fleet,
        YearValue[] series,
        double elsewhere
    )
    {
        List<YearValue[]> runs = Runs(series);
        HashSet<int> odd = [];
        for (int i = 1; i < runs.Count; i++)
        {
            (int low, int high) = runs[i][0].Value > runs[i - 1][^1].Value ? (i - 1, i) : (i, i - 1);
            int? slip =
                IsInSmallerUnit(runs, high, low, elsewhere) ? high
                : IsInLargerUnit(runs, low, high) ? low
                : null;
            if (slip is int place && odd.Add(place))
                DoubtRun(table, column, fleet, runs, place, place == high ? low : high);
        }
        if (odd.Count == 0 && series.Any(point => point.Value >= 0.1 * elsewhere))
            InPeaks(table, column, fleet, series);
        return odd.Count > 0;
    }

    // Kilograms among tonnes tower over the rest of the series, and matter beside the other fleets.
    private static bool IsInSmallerUnit(List<YearValue[]> runs, int high, int low, double elsewhere)
    {
        double level = runs[high].Min(point => point.Value);
        double[] rest =
        [
            .. runs.Where((_, place) => place % 2 != high % 2)
                .SelectMany(run => run)
                .Select(point => point.Value),
        ];
        int towering = runs.Sum(run => run.Length) - rest.Length;
        if (level < 0.1 * elsewhere)
            return false;
        bool isThousandfold = Step(runs, high, low) is > 500 and < 3500;
        bool isBeyondMostFisheries = level > 1e5;
        if (towering > rest.Length)
            return isThousandfold && isBeyondMostFisheries;

        // A few large years at the end may be a new fishery's first.
        bool mayHaveOpened = high == runs.Count - 1 && runs[high].Length > 1;
        return !mayHaveOpened || isThousandfold || isBeyondMostFisheries;
    }

    // Kilotonnes among tonnes, or a point that marks thousands, leave a fraction that would fit its neighbours.
    private static bool IsInLargerUnit(List<YearValue[]> runs, int low, int high) =>
        Step(runs, high, low) is > 600 and < 1700
        && runs[low].All(point => point.Value >= 0.1)
        && runs[low].Any(point => Math.Abs(Math.Round(point.Value, 1) - point.Value) > 1e-9)
        && runs[low].Max(point => point.Value) < 5 * runs[low].Min(point => point.Value);

    private static double Step(List<YearValue[]> runs, int high, int low) =>
        Edge(runs, high, low).Value / Edge(runs, low, high).Value;

    private static YearValue Edge(List<YearValue[]> runs, int place, int facing) =>
        facing > place ? runs[place][^1] : runs[place][0];

    private static void DoubtRun(
        TableFindings table,
        string column,
        string fleet,
        List<YearValue[]> runs,
        int place,
        int usual
    )
    {
        YearValue odd = Edge(runs, place, usual);
        YearValue beside = Edge(runs, usual, place);
        table.Doubt(
            odd.Line,
            $"{column} of {fleet} is {Number(odd.Value)} in {odd.Year}, against {Number(beside.Value)} in {beside.Year}. "
                + "Is it in another unit, such as kilograms among tonnes?",
            column,
            fleet,
            runs[place].Select(point => point.Year)
        );
    }

    // Older programs write 999 or 9999 for a missing value, and a noisy series can hide the step up to one year in kilograms.
    private static void InPeaks(TableFindings table, string column, string fleet, YearValue[] series)
    {
        double peak = series.Select(point => point.Value).DefaultIfEmpty().Max();
        double[] rest = [.. series.Select(point => point.Value).Where(value => value < peak)];
        bool isCode = peak is 999 or 9999 or 99999 or 999999;
        if (rest.Length < 3 || 2 * rest.Length <= series.Length || peak < (isCode ? 5 : 50) * rest.Max())
            return;
        YearValue[] peaks = Array.FindAll(series, point => point.Value == peak);
        table.Doubt(
            peaks[0].Line,
            $"{column} of {fleet} is {Number(peak)} in {peaks[0].Year}, far above the rest. Is it {(isCode ? "a code for a missing value" : "in another unit")}?",
            column,
            fleet,
            peaks.Select(point => point.Year)
        );
    }

    // The series, cut at every large step.
    private static List<YearValue[]> Runs(YearValue[] series)
    {
        List<YearValue[]> runs = [];
        int start = 0;
        for (int i = 1; i < series.Length; i++)
        {
            if (Math.Abs(Math.Log(series[i].Value / series[i - 1].Value)) < Math.Log(Jump))
                continue;
            runs.Add(series[start..i]);
            start = i;
        }
        return [.. runs, series[start..]];
    }
}

using Sablefish.Bayes.Models.Data;
using Sablefish.Bayes.Storage.Tables;
using static Sablefish.Bayes.Storage.Spelling;

namespace Sablefish.Bayes.Storage.Fisheries;

/// <summary>Where a table has a fleet's value or sample of one year.</summary>
internal readonly record struct Observation(string Fleet, int Year, int Line);

/// <summary>Objects to data that the model would drop, and to catch that it would take for 0 because it is missing.</summary>
/// <param name="catchTable">Gathers the objections to the catch.</param>
/// <param name="catches">Its rows that have a value.</param>
/// <param name="lines">Of all its rows, the empty ones too.</param>
/// <param name="use">What the model leaves out on purpose.</param>
internal sealed class DroppedData(
    TableFindings catchTable,
    IReadOnlyList<CatchRecord> catches,
    IReadOnlyDictionary<(int Year, string Fleet), int> lines,
    DataUse use
)
{
    // Landings are late by a year or two, but not by this many.
    private const int YearsToShowClosure = 10;

    // BC Sablefish's surveys took 0.3% of the landings.
    private const double NegligibleShare = 0.02;

    private readonly int first = catches.Min(record => record.Year);
    private readonly int last = catches.Max(record => record.Year);

    private int End => Math.Min(last, use.LastYear ?? last);

    /// <param name="fisheries">The fleets whose catch the model removes.</param>
    /// <param name="observed">The indices and samples, each of which shows that its fleet fished in that year.</param>
    public void InLandings(IReadOnlyList<string> fisheries, IReadOnlyList<Observation> observed)
    {
        HashSet<int> covered = [];
        foreach (string fleet in fisheries)
        {
            CatchRecord[] given =
            [
                .. catches
                    .Where(record => record.Fleet == fleet && record.LandedTonnes is not null)
                    .OrderBy(record => record.Year),
            ];
            int[] missing =
            [
                .. YearsOpen(given)
                    .Concat(lines.Keys.Where(row => row.Fleet == fleet).Select(row => row.Year))
                    .Concat(observed.Where(each => each.Fleet == fleet).Select(each => each.Year))
                    .Where(year => year >= first && year <= End)
                    .Except(given.Select(record => record.Year)),
            ];
            if (missing.Length > 0)
                RefuseMissing(fleet, missing);
            covered.UnionWith(missing.Concat(given.Select(record => record.Year)));
        }

        if (Between(first, End).Except(covered).ToArray() is [_, ..] gap)
            catchTable.Refuse(
                null,
                $"no fishery has landings for {Years(gap)}. Give them, or write 0 if nothing was caught."
            );
        if (
            lines.Keys.Where(row => row.Year < first && fisheries.Contains(row.Fleet)).Order().ToArray()
            is [var top, ..] early
        )
            catchTable.RefuseDropped(
                lines[top],
                $"the landings of {Years(early.Select(row => row.Year))} are missing, and the stock would be taken as unfished until {first}. Give them, or write 0.",
                new() { Years = [.. early.Select(row => row.Year).Distinct()] }
            );
    }

    public void InSurveyCatch(IReadOnlyList<string> fisheries)
    {
        static double Tonnes(CatchRecord record) => (record.LandedTonnes ?? 0) + (record.ReleasedTonnes ?? 0);
        ILookup<bool, CatchRecord> isRemoved = catches
            .Where(record => Tonnes(record) > 0)
            .ToLookup(record => fisheries.Contains(record.Fleet));
        if (
            use.NeglectsSurveyCatch
            && isRemoved[false].Sum(Tonnes) <= NegligibleShare * isRemoved[true].Sum(Tonnes)
        )
            return;
        foreach (
            IGrouping<string, CatchRecord> survey in isRemoved[false]
                .Where(record => record.Year <= End)
                .GroupBy(record => record.Fleet)
        )
            catchTable.RefuseDropped(
                Line(survey.First()),
                $"{survey.Key} is a survey, so its catch of {Number(Math.Round(survey.Sum(Tonnes), 3))} t would not be removed from the stock. "
                    + "Give it kind = \"fishery\", which may have an index too, or add its catch to a fishery's.",
                new() { Fleet = survey.Key }
            );
    }

    /// <param name="fisheries">The fleets whose catch the model removes.</param>
    /// <param name="areFitted">Whether the model fits releases at all.</param>
    public void InReleases(IReadOnlyList<string> fisheries, bool areFitted)
    {
        IEnumerable<CatchRecord> dropped = catches.Where(record =>
            fisheries.Contains(record.Fleet)
            && record.ReleasedTonnes > 0
            && (record.LandedTonnes == 0 || !areFitted)
            && !use.LeavesOut(DataUse.Releases, record.Fleet, record.Year)
        );
        foreach (IGrouping<string, CatchRecord> fleet in dropped.GroupBy(record => record.Fleet))
        {
            int[] years = [.. fleet.Select(record => record.Year)];
            catchTable.RefuseDropped(
                Line(fleet.First()),
                areFitted
                    ? $"{fleet.Key} has releases but no landings in {Years(years)}, and the model fishes only where there are landings, "
                        + "so none of those fish would die. Give the dead ones as the landings of a fleet that keeps all sizes."
                    : $"{fleet.Key} has releases in {Years(years)}, but this family fits none from that column.",
                areFitted
                    ? new()
                    {
                        Column = "released_t",
                        Fleet = fleet.Key,
                        Years = years,
                    }
                    : new() { Column = "released_t" }
            );
        }
    }

    /// <summary>Objects to the indices or samples that lie outside the years of the catch.</summary>
    public void OutsideYears(TableFindings table, IEnumerable<Observation> observed)
    {
        IEnumerable<Observation> outside = observed.Where(each =>
            (each.Year < first || each.Year > last) && !use.LeavesOut(table.Table, each.Fleet, each.Year)
        );
        foreach (var run in outside.GroupBy(each => (each.Fleet, IsLate: each.Year > last)))
        {
            int[] years = [.. run.Select(each => each.Year).Distinct().Order()];
            string dropped =
                $"the {table.Table} of {run.Key.Fleet} in {Years(years)} would not be used, since the catch runs from {first} to {last}.";
            if (run.Key.IsLate)
                table.Refuse(
                    run.First().Line,
                    $"{dropped} Add that year's catch (for advice, the catch that is expected), or end the model with last_year = {last} under [model]."
                );
            else
                table.RefuseDropped(
                    run.First().Line,
                    $"{dropped} Take the catch back that far, with 0 where there was none.",
                    new() { Fleet = run.Key.Fleet, Years = years }
                );
        }
    }

    private static IEnumerable<int> Between(int from, int to) =>
        Enumerable.Range(from, Math.Max(0, to - from + 1));

    private int Line(CatchRecord record) => lines[(record.Year, record.Fleet)];

    // A fishery needs no rows before it opened, nor after a 0 or a long silence shows that it closed.
    private IEnumerable<int> YearsOpen(CatchRecord[] given)
    {
        if (given is not [.., var latest])
            return [];
        bool isSilent = latest.LandedTonnes > 0 && last - latest.Year >= YearsToShowClosure;
        if (isSilent)
            catchTable.Warn(
                Line(latest),
                $"{latest.Fleet} has no rows after {latest.Year}, and is taken to have closed. A 0 for {latest.Year + 1} would say so."
            );
        return Between(given[0].Year, isSilent || latest.LandedTonnes == 0 ? latest.Year : last);
    }

    private void RefuseMissing(string fleet, int[] years) =>
        catchTable.Refuse(
            lines.TryGetValue((years.Min(), fleet), out int line) ? line : null,
            $"{fleet} has no landings given for {Years(years)}, and missing is not 0. Give them or your best estimate, or write 0 if it did not fish."
        );
}

using Sablefish.Bayes.Models.Data;
using Sablefish.Bayes.Storage.Tables;
using static Sablefish.Bayes.Storage.Spelling;

namespace Sablefish.Bayes.Storage.Fisheries;

/// <summary>Objects to the samples of one fleet that have lost values, or whose ends could be read in two ways.</summary>
/// <param name="table">Ages or lengths.</param>
/// <param name="column">The one that holds the class.</param>
/// <param name="samples">Those that are fitted, in order of year.</param>
internal sealed class SampleChecks(InputTable table, string column, IReadOnlyList<SampleRows> samples)
{
    // So many samples in a row do not end at one class by chance.
    private const int SamplesToShowPooling = 3;

    /// <summary>Counts may sum to anything, but among proportions or percentages a sample that does not add up has lost or gained a value.</summary>
    /// <param name="last">The sample of the table's last row.</param>
    public void CheckSums(SampleRows? last)
    {
        string Cut(SampleRows sample) =>
            table.EndsAbruptly && sample == last
                ? "The file may have been cut short."
                : "Check for lost rows.";
        static bool IsNear(decimal sum, decimal whole, decimal tolerance) =>
            Math.Abs(sum / whole - 1) <= tolerance;

        // The NSEI authors' own lengths miss 1 by up to 17%, in sample after sample. A lost row shows in few samples, or by more.
        SampleRows[] off =
        [
            .. samples.Where(sample =>
                sample.IsUsedAsRead && !IsNear(sample.Sum, 1, (decimal)FisheryTables.ProbabilityTolerance)
            ),
        ];
        decimal allowed = 5 * off.Length > samples.Count && off.Length > 1 ? 0.2m : 0.05m;
        SampleRows[] lost =
        [
            .. off.Where(sample =>
                !IsNear(sample.Sum, 1, allowed) || (table.EndsAbruptly && sample == last && off.Length == 1)
            ),
        ];
        Doubt(lost, "proportion", sample => $"sums to {Number((double)sample.Sum)}, not 1. {Cut(sample)}");
        if (off.Except(lost).ToArray() is [var rough, .. var more])
            table.Warn(
                rough.Line,
                $"{rough} sums to {Number((double)rough.Sum)}, not 1. It is used as it is.{Others(more.Length)}"
            );

        // Males and females may be given as shares of the two together.
        decimal SumOfSexes(SampleRows sample) =>
            samples
                .Where(other => other.Year == sample.Year && other.Sex != Sex.Both)
                .Sum(other => other.Sum);
        SampleRows[] scaled = [.. samples.Where(sample => !sample.IsUsedAsRead && !sample.IsCounted)];
        foreach (decimal whole in new[] { 1m, 100m })
        {
            bool AddsUp(SampleRows sample) =>
                IsNear(sample.Sum, whole, 0.05m) || IsNear(SumOfSexes(sample), whole, 0.05m);
            bool IsOnAnotherScale(SampleRows sample) =>
                whole == 1
                    ? IsNear(sample.Sum, 100, 0.05m)
                        || sample.Classes.Values.All(cell => decimal.IsInteger(cell.Value))
                    : IsNear(sample.Sum, 1, 0.05m);
            if (2 * scaled.Count(AddsUp) > scaled.Length)
                Doubt(
                    [.. scaled.Where(sample => !AddsUp(sample) && !IsOnAnotherScale(sample))],
                    "proportion",
                    sample =>
                        $"sums to {Number((double)sample.Sum)}, while most samples sum to {Number((double)whole)}. {Cut(sample)}"
                );
        }
    }

    public void CheckSexes() =>
        Doubt(
            [
                .. samples.Where(sample =>
                    sample.Sex == Sex.Both
                    && samples.Any(other => other.Year == sample.Year && other.Sex != Sex.Both)
                ),
            ],
            "sex",
            _ => "stands beside samples by sex. If they are the same fish, they would count twice."
        );

    /// <summary>A blank among a sample's values is 0 in a table that never writes 0, and unknown in one that does.</summary>
    public void CheckGaps()
    {
        static IEnumerable<double> Gaps(SampleRows sample) =>
            sample.Blanks.Where(blank =>
                blank > SampleRows.Measure(sample.Classes.Values.First().Label) && blank < End(sample)
            );
        if (samples.Any(sample => sample.Classes.Values.Any(cell => cell.Value == 0)))
            Doubt([.. samples.Where(sample => Gaps(sample).Any())], "proportion", sample =>
                $"has no value for {column} {Number(Gaps(sample).First())}, and missing is not 0. Give it, or write 0."
            );
        Doubt(
            [
                .. samples.Where(sample =>
                    sample.Classes.Values.SkipLast(1).Any(cell => cell.Label.EndsWith('+'))
                ),
            ],
            column,
            _ => "has fish beyond the age that it marks with + as its plus group."
        );
    }

    /// <summary>A sample's last class is its plus group, so one that stops short must have been pooled there on purpose.</summary>
    /// <param name="highest">The model's own last age or length.</param>
    public void CheckPlusGroups(double highest)
    {
        bool HasBlankEnd(SampleRows sample) => sample.Blanks.Exists(blank => blank > End(sample));

        // Lengths are commonly listed up to the longest fish, and pooling the empty tail there is the usual practice.
        double reach = column == "age" ? samples.Max(End) : 0;
        bool StopsShort(SampleRows sample) =>
            End(sample) < highest
            && (End(sample) < reach || HasBlankEnd(sample))
            && sample.Classes.Values.Last() is { Value: > 0, Label: not [.., '+'] };

        List<SampleRows> unclear = [];
        foreach (IGrouping<double, SampleRows> alike in samples.Where(StopsShort).GroupBy(End))
        {
            SampleRows[] era =
            [
                .. samples.Where(sample =>
                    sample.Year >= alike.First().Year && sample.Year <= alike.Last().Year
                ),
            ];
            bool isPooled =
                alike.Count() >= SamplesToShowPooling
                && era.All(sample => End(sample) == alike.Key)
                && 2 * alike.Count(EndsInAPile) > alike.Count();
            if (isPooled)
                table.Warn(
                    alike.First().Line,
                    $"{alike.Key} is taken as the plus group of {era[0].Fleet} in {Years(era.Select(sample => sample.Year))}."
                );
            else
                unclear.AddRange(alike);
        }
        Doubt([.. unclear.OrderBy(sample => sample.Year)], column, sample =>
            $"stops at {column} {Number(End(sample))}, which would make that its plus group. If no fish was beyond it, write 0 in the last class."
        );
    }

    /// <summary>For a model in which a class that is not listed has no fish. A sample that ends early in a pile was more likely pooled there.</summary>
    public void CheckEarlyPiles(double highest) =>
        Doubt(
            [
                .. samples.Where(sample =>
                    End(sample) < highest
                    && sample.Classes.Values.Last() is var end
                    && (end.Label.EndsWith('+') || (EndsInAPile(sample) && end.Value > 0.05m * sample.Sum))
                ),
            ],
            column,
            sample =>
                $"ends at {column} {Number(End(sample))} with many fish. The model's plus group is {Number(highest)}, and it takes classes that are not listed as 0."
        );

    private static double End(SampleRows sample) => SampleRows.Measure(sample.Classes.Values.Last().Label);

    private static bool EndsInAPile(SampleRows sample)
    {
        (int place, SampleCell end) = sample.Classes.Last();
        return sample.Classes.Count > 1
            && end.Value > (sample.Classes.GetValueOrDefault(place - 1)?.Value ?? 0);
    }

    private static string Others(int count) => count > 0 ? $" {count} more are like it." : "";

    private void Doubt(SampleRows[] odd, string about, Func<SampleRows, string> cause)
    {
        if (odd is [var first, .. var more])
            table.Findings.Doubt(
                first.Line,
                $"{first} {cause(first)}{Others(more.Length)}",
                about,
                first.Fleet,
                odd.Select(sample => sample.Year)
            );
    }
}

using Sablefish.Bayes.Models.Data;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Tables;

namespace Sablefish.Bayes.Storage.Fisheries;

/// <summary>The hash of a stock's data, and what they cover.</summary>
internal static class FisherySummary
{
    /// <param name="data">As they were read.</param>
    /// <param name="spansAllClasses">Whether a sample with a size covers every class, so that its highest listed one is no plus group.</param>
    /// <param name="countsFish">Whether the model weighs a fleet's ages or lengths by their number of fish.</param>
    public static string Hash(
        FisheryData data,
        bool spansAllClasses = true,
        Func<string, string, bool>? countsFish = null
    )
    {
        var hash = new DataHash();
        foreach (var record in data.Catches)
            hash.Record("catch", record.Year, record.Fleet)
                .Add(record.LandedTonnes)
                .Add(record.ReleasedTonnes)
                .AddIfAny(record.Cv);
        foreach (var record in data.Indices)
            hash.Record("index", record.Year, Whose(record.Fleet, new() { Timing = record.Timing }))
                .Add(record.Value)
                .AddIfAny(record.Cv ?? record.Sd);
        AddSamples(hash, "age", data.Ages, spansAllClasses, fleet =>
            countsFish?.Invoke("ages", fleet) == true
        );
        AddSamples(hash, "length", data.Lengths, spansAllClasses, fleet =>
            countsFish?.Invoke("lengths", fleet) == true
        );

        // A cell of 0 is the same as one that is not listed.
        foreach (var record in data.AgeingError.Where(record => record.Probability > 0))
            hash.Record("ageing error", record.TrueAge, record.Fleet ?? "")
                .Add(record.ReadAge)
                .Add(record.Probability)
                .AddIfAny(record.FromYear);
        return hash.Finish();
    }

    public static List<DataCoverage> Coverage(FisheryData data, FisheryShape shape)
    {
        List<DataCoverage> coverage = [];
        void Add<T>(
            string source,
            IEnumerable<T> records,
            Func<T, string> fleetOf,
            Func<T, int> yearOf,
            Func<List<T>, string, string> detail
        )
        {
            foreach (var fleet in shape.Fleets)
            {
                if (records.Where(record => fleetOf(record) == fleet).ToList() is { Count: > 0 } own)
                    coverage.Add(
                        new(source, fleet, own.Min(yearOf), own.Max(yearOf), own.Count, detail(own, fleet))
                    );
            }
        }

        string Total(double? tonnes, string fleet) =>
            $"{Spelling.Number(tonnes!.Value)} t in all{(shape.Fisheries.Contains(fleet) ? "" : "; a survey's catch is not used")}";
        static string Classes(List<CompositionSample> samples, Func<int, double> label)
        {
            var (lowest, highest) = (
                samples.Min(s => s.FirstClass),
                samples.Max(s => s.FirstClass + s.Classes - 1)
            );
            var sexes = string.Join(", ", samples.Select(s => s.Sex).Distinct().Order()).ToLowerInvariant();
            return $"{Spelling.Number(label(lowest))} to {Spelling.Number(label(highest))}; {sexes}";
        }

        Add(
            "landings",
            data.Catches.Where(c => c.LandedTonnes > 0),
            c => c.Fleet,
            c => c.Year,
            (own, fleet) => Total(own.Sum(c => c.LandedTonnes), fleet)
        );
        Add(
            "releases",
            data.Catches.Where(c => c.ReleasedTonnes > 0),
            c => c.Fleet,
            c => c.Year,
            (own, fleet) => Total(own.Sum(c => c.ReleasedTonnes), fleet)
        );
        Add(
            "indices",
            data.Indices,
            i => i.Fleet,
            i => i.Year,
            (own, _) =>
                $"{Spelling.Number(own.Min(i => i.Value))} to {Spelling.Number(own.Max(i => i.Value))}"
        );
        Add(
            "ages",
            data.Ages,
            s => s.Fleet,
            s => s.Year,
            (own, _) => $"ages {Classes(own, place => shape.AgeOfClass(place))}"
        );
        Add(
            "lengths",
            data.Lengths,
            s => s.Fleet,
            s => s.Year,
            (own, _) => $"cm {Classes(own, place => shape.Lengths[place])}"
        );
        if (data.AgeingError is [var youngest, .., var oldest])
            coverage.Add(
                new(
                    "ageing error",
                    "",
                    null,
                    null,
                    data.AgeingError.DistinctBy(cell => cell.TrueAge).Count(),
                    $"true ages {youngest.TrueAge} to {oldest.TrueAge}"
                )
            );
        return coverage;
    }

    private static string Whose(string fleet, SampleOrigin origin) => SampleOrigin.Join(fleet, origin.Label)!;

    private static void AddSamples(
        DataHash hash,
        string table,
        IEnumerable<CompositionSample> samples,
        bool spansAllClasses,
        Func<string, bool> countsFish
    )
    {
        foreach (var sample in samples)
        {
            hash.Record(table, sample.Year, Whose(sample.Fleet, sample.Origin))
                .Add(sample.IsJoint ? -1 : (int)sample.Sex)
                .AddIfAny(sample.SampleSize ?? (countsFish(sample.Fleet) ? sample.Fish : null));
            // Where the highest listed class is no plus group, a class of 0 is the same as one that is not listed.
            var hasRange = sample.SampleSize is null || !spansAllClasses;
            if (hasRange)
                hash.Add(sample.FirstClass);
            foreach (
                var (place, proportion) in sample.Proportions.Index().Where(each => hasRange || each.Item > 0)
            )
                hash.AddIfAny(hasRange ? null : sample.FirstClass + place).AddShare(proportion);
        }
    }
}

using System.Collections.Concurrent;
using Sablefish.Bayes.Models.Data;

namespace Sablefish.Bayes.Models;

/// <summary>How one fleet's fish are misread, and sorted into classes. An age that the data do not list is read as it is.</summary>
internal sealed class AgeingError
{
    private readonly ILookup<(int? From, int TrueAge), AgeingErrorRecord> records;
    private readonly ILookup<(string? Key, int TrueAge), AgeingSdRecord> sds;
    private readonly int?[] periods;
    private readonly Cohorts cohorts;
    private readonly ConcurrentDictionary<(int? From, string? Key), double[,]> made = [];

    /// <param name="data">They have probabilities or sds, not both. A fleet with no probabilities of its own takes those of no fleet.</param>
    /// <param name="fleet">Whose samples are read.</param>
    /// <param name="cohorts">The model's.</param>
    /// <param name="classes">The youngest age of each. The outer two also take all younger and all older readings.</param>
    public AgeingError(FisheryData data, string fleet, Cohorts cohorts, IReadOnlyList<double> classes)
    {
        AgeingErrorRecord[] own = [.. AgeingErrorRecord.Of(fleet, data.AgeingError)];
        records = own.ToLookup(record => (record.FromYear, record.TrueAge));
        periods = [.. own.Select(record => record.FromYear).Distinct().Order()];
        sds = data.AgeingSds.ToLookup(record => (record.Key, record.TrueAge));
        this.cohorts = cohorts;
        Classes = classes;
    }

    public IReadOnlyList<double> Classes { get; }

    /// <summary>That a fish of each age, by row, is put in each class. Samples that are read alike get the same array.</summary>
    public double[,] Chances(int year, string? key) =>
        made.GetOrAdd((periods.LastOrDefault(from => from <= year), key), way =>
            Matrices.Of(cohorts.Ages, Classes.Count, (row, place) =>
                Chance(way.From, way.Key, cohorts.FirstAge + row, place)
            )
        );

    private double Chance(int? period, string? key, int age, int place)
    {
        double lower = place == 0 ? double.NegativeInfinity : Classes[place];
        double upper = place + 1 == Classes.Count ? double.PositiveInfinity : Classes[place + 1];
        if (sds[(key, age)].FirstOrDefault() is { } normal)
            return NormalCurve.Below((upper - normal.Mean) / normal.Sd)
                - NormalCurve.Below((lower - normal.Mean) / normal.Sd);
        return records[(period, age)]
            .DefaultIfEmpty(new(age, age, 1))
            .Sum(record => record.ReadAge >= lower && record.ReadAge < upper ? record.Probability : 0);
    }
}

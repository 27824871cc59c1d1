using Sablefish.Bayes.Models.Data;

namespace Sablefish.Bayes.Models;

/// <summary>How one fleet's fish are misread, in each period. An age that the data do not list is read as it is.</summary>
internal sealed class AgeingError
{
    private readonly ILookup<(int? From, int TrueAge), AgeingErrorRecord> records;
    private readonly int?[] periods;
    private readonly Cohorts cohorts;

    /// <param name="all">The data's. A fleet that has none of its own takes those of no fleet.</param>
    /// <param name="fleet">Whose samples are read.</param>
    /// <param name="cohorts">The model's.</param>
    public AgeingError(IReadOnlyList<AgeingErrorRecord> all, string fleet, Cohorts cohorts)
    {
        AgeingErrorRecord[] own = [.. AgeingErrorRecord.Of(fleet, all)];
        records = own.ToLookup(record => (record.FromYear, record.TrueAge));
        periods = [.. own.Select(record => record.FromYear).Distinct().Order()];
        this.cohorts = cohorts;
    }

    /// <summary>Those that a fish may be read as.</summary>
    public double[] Ages => [.. Enumerable.Range(cohorts.FirstAge, cohorts.Ages).Select(age => (double)age)];

    /// <summary>The first year of the period that holds a year. Null where there is one for all time.</summary>
    public int? PeriodOf(int year) => periods.LastOrDefault(from => from <= year);

    /// <summary>That a fish of an age and sex is read as the age at a place.</summary>
    public double Chance(int? period, int cell, int place)
    {
        int age = cohorts.AgeOf(cell);
        int read = cohorts.FirstAge + place;
        return records[(period, age)]
            .DefaultIfEmpty(new(age, age, 1))
            .Sum(record => record.ReadAge == read ? record.Probability : 0);
    }
}

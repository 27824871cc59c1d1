using Sablefish.Bayes.Models.Data;

namespace Sablefish.Bayes.Models.General;

/// <summary>One schedule from a table of the data.</summary>
/// <param name="Table">Its name, such as <c>weights</c>.</param>
/// <param name="Fleet">Null for the stock's own.</param>
/// <param name="Periods">Each row by age and sex, with the year from which it holds, in rising order.</param>
internal sealed record ValuesAtAge(
    string Table,
    string? Fleet,
    IReadOnlyList<(int From, double[] Row)> Periods
)
{
    public const string Weights = "weights";
    public const string Maturity = "maturity";
    public const string Fecundity = "fecundity";
    public const string Mortality = "mortality";

    /// <summary>Its row has, for each age and sex in turn, the share in each step of length.</summary>
    public const string AgeLengthKey = "age_length_key";
}

/// <summary>The contents of a data folder of the <c>age_structured</c> family.</summary>
internal sealed record GeneralData(FisheryData Observed, IReadOnlyList<ValuesAtAge> Schedules)
{
    /// <summary>In order of table, fleet and year.</summary>
    public IReadOnlyList<MeasuredRecord> Measured { get; init; } = [];

    public int FirstYear => Observed.Catches.Min(record => record.Year);

    public int LastYear => Observed.Catches.Max(record => record.Year);

    /// <summary>Null if the data do not give it.</summary>
    public Schedule? Find(string table, string? fleet = null) =>
        Schedules.FirstOrDefault(each => each.Table == table && each.Fleet == fleet) is { } found
            ? new KnownValues(found.Periods)
            : null;
}

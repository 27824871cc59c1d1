namespace Sablefish.Bayes.Models.Forecasting;

/// <summary>One draw's stock as a year begins, before its recruits arrive. It is in the model's units.</summary>
internal sealed record ForecastStock
{
    /// <summary>The year that begins.</summary>
    public required int Year { get; init; }

    /// <summary>0 in the year after the last that was fitted.</summary>
    public int YearsAhead { get; init; }

    /// <summary>By age and sex, at the end of the year before.</summary>
    public required double[] Survivors { get; init; }

    /// <summary>Of every earlier year, from the model's first.</summary>
    public required double[] SpawningBiomass { get; init; }

    /// <summary>Those that it is projected under.</summary>
    public required Conditions Conditions { get; init; }

    /// <summary>Those of its reference points.</summary>
    public required Conditions Reference { get; init; }

    public required YearClassOutlook YearClasses { get; init; }

    /// <param name="fitted">At the end of its history.</param>
    /// <param name="lastYear">Of that history.</param>
    public static ForecastStock Of(FittedStock fitted, int lastYear) =>
        new()
        {
            Year = lastYear + 1,
            Survivors = fitted.FinalSurvivors,
            SpawningBiomass = fitted.SpawningBiomass[..^1],
            Conditions = fitted.Forecast,
            Reference = fitted.Reference,
            YearClasses = fitted.YearClasses,
        };
}

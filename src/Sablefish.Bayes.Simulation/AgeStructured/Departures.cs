using Sablefish.Bayes.Models;
using static System.FormattableString;

namespace Sablefish.Bayes.Simulation.AgeStructured;

/// <summary>A multiple of the recruitment curve for some years. A null first year is the first projected, and null years are all.</summary>
internal sealed record RecruitmentShift(double Times = 1, int? FirstYear = null, int? Years = null);

/// <summary>A multiple of the survivors of one year class at the end of the history.</summary>
internal sealed record CohortChange(int Born, double Times);

/// <summary>A rate added to natural mortality at some ages, in both sexes. A null last age is the plus group.</summary>
internal sealed record ExtraMortality(int FirstAge, int? LastAge, double Rate);

/// <summary>Natural mortality that varies from year to year about the fitted rate, by one log-normal factor for all ages and sexes.</summary>
/// <param name="Sd">Of the factor's logarithm.</param>
/// <param name="Autocorrelation">Of that logarithm with the year before's.</param>
internal sealed record MortalityError(double Sd = 0, double Autocorrelation = 0)
{
    /// <summary>From a standard normal number for each year. Every year's factor has a mean of 1.</summary>
    public double[] Factors(ReadOnlySpan<double> normals)
    {
        double[] factors = new double[normals.Length];
        double fresh = Math.Sqrt(1 - Autocorrelation * Autocorrelation);
        double deviation = 0;
        for (int t = 0; t < factors.Length; t++)
        {
            deviation = t == 0 ? normals[0] : Autocorrelation * deviation + fresh * normals[t];
            factors[t] = Math.Exp(Sd * (deviation - Sd / 2));
        }
        return factors;
    }
}

/// <summary>Ways in which the future may not be as the fitted model expects. By default there are none.</summary>
internal sealed record Departures
{
    public RecruitmentShift Recruitment { get; init; } = new();

    public IReadOnlyList<CohortChange> Cohorts { get; init; } = [];

    public IReadOnlyList<ExtraMortality> ExtraMortality { get; init; } = [];

    public MortalityError MortalityError { get; init; } = new();

    /// <summary>The share by which every survey's catchability grows each year, from the first projected.</summary>
    public double CatchabilityDrift { get; init; }

    /// <summary>There are surveys in every so many years, counted from the last of the history.</summary>
    public int SurveyEvery { get; init; } = 1;

    public IReadOnlyList<int> SkippedSurveys { get; init; } = [];

    /// <summary>The fleets aim to land this multiple of the limit.</summary>
    public double LandingsOverLimit { get; init; } = 1;

    /// <summary>Whether the procedure sees the true landings, or those divided by <see cref="LandingsOverLimit"/>.</summary>
    public bool OverageReported { get; init; } = true;

    /// <summary>Says why these cannot follow a history that ends in a year, or returns null if they can.</summary>
    public string? FaultWith(Frame frame, int years)
    {
        int lastYear = frame.LastYear;
        int youngest = frame.Cohorts.FirstAge;
        int oldest = youngest + frame.Cohorts.Ages - 1;

        bool Outside(int year) => year <= lastYear || year > lastYear + years;
        string projection = Invariant($"lies outside the projection, {lastYear + 1}-{lastYear + years}");
        if (Recruitment.FirstYear is int first && Outside(first))
            return Invariant($"recruitment.first_year {first} {projection}");
        foreach (int year in SkippedSurveys.Where(Outside))
            return Invariant($"the skipped survey of {year} {projection}");
        foreach (
            CohortChange cohort in Cohorts.Where(cohort =>
                lastYear - cohort.Born < youngest || lastYear - cohort.Born >= oldest
            )
        )
        {
            return Invariant($"a cohort born in {cohort.Born} has no age of its own in {lastYear}. ")
                + Invariant(
                    $"Name one born from {lastYear - oldest + 1} to {lastYear - youngest}, or use recruitment for later ones"
                );
        }
        if (ExtraMortality.Any(extra => extra.LastAge < youngest))
            return Invariant($"extra_mortality ends before the first age, {youngest}");
        return ExtraMortality.Any(extra => (extra.LastAge ?? extra.FirstAge) > oldest)
            ? Invariant($"extra_mortality names an age above the plus group, {oldest}")
            : null;
    }

    public double RecruitmentFactor(int year, int firstProjected) =>
        year - (Recruitment.FirstYear ?? firstProjected) is >= 0 and int passed
        && passed < (Recruitment.Years ?? int.MaxValue)
            ? Recruitment.Times
            : 1;

    /// <summary>The multiple of the fitted catchability; NaN in a year with no survey.</summary>
    public double CatchabilityFactor(int year, int firstProjected) =>
        (year - firstProjected + 1) % SurveyEvery != 0 || SkippedSurveys.Contains(year)
            ? double.NaN
            : Math.Pow(1 + CatchabilityDrift, year - firstProjected + 1);

    /// <summary>The stock with its cohorts and mortality changed. Its history and reference points stay as they were fitted.</summary>
    public FittedStock Apply(FittedStock stock, Frame frame)
    {
        if (Cohorts.Count + ExtraMortality.Count == 0)
            return stock;
        Cohorts cells = frame.Cohorts;
        double Times(int age) =>
            Cohorts
                .Where(cohort => frame.LastYear - cohort.Born == age)
                .Aggregate(1.0, (product, cohort) => product * cohort.Times);
        double Extra(int age) =>
            ExtraMortality
                .Where(extra => age >= extra.FirstAge && age <= (extra.LastAge ?? int.MaxValue))
                .Sum(extra => extra.Rate);

        // What is taken from the survivors is missing a year later at the next age, which for the oldest is part of the plus group.
        double Lost(int cell) => stock.FinalSurvivors[cell] * (1 - Times(cells.AgeOf(cell)));
        return stock with
        {
            Rates = stock.Rates.WithM([.. stock.Rates.M.Select((m, cell) => m + Extra(cells.AgeOf(cell)))]),
            FinalSurvivors = [.. stock.FinalSurvivors.Select((n, cell) => n - Lost(cell))],
            FinalNumbers =
            [
                .. stock.FinalNumbers.Select(
                    (n, cell) => cells.AgeOf(cell) == cells.FirstAge ? n : n - Lost(cell - 1)
                ),
            ],
        };
    }
}

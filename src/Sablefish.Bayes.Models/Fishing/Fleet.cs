namespace Sablefish.Bayes.Models;

/// <summary>By age and sex, the fish that a fishery releases, where their lengths decide their fate.</summary>
/// <param name="Weight">Their mean.</param>
/// <param name="Dying">The share that dies.</param>
/// <param name="DeadWeight">The weight that dies, for each fish released.</param>
internal sealed record ReleasedFish(Schedule Weight, Schedule Dying, Schedule DeadWeight);

/// <summary>A fishery or a survey.</summary>
/// <param name="Name">As in the data.</param>
/// <param name="Selectivity">By age and sex.</param>
internal sealed record Fleet(string Name, Schedule Selectivity) : IPart
{
    /// <summary>What a fishery landed in each year, in the model's unit of weight, with 0 where it did not fish. Null for a survey.</summary>
    public double[]? Landings { get; init; }

    /// <summary>A fishery's share of future landings. The shares sum to 1.</summary>
    public double Share { get; init; }

    /// <summary>The share of each age and sex that is kept once caught. Null keeps them all.</summary>
    public Schedule? Retention { get; init; }

    /// <summary>Multiplies F on the fish that are released. NaN leaves it to <see cref="Releases"/>.</summary>
    public double ReleaseMortality { get; init; }

    /// <summary>Null where released fish have the stock's weights.</summary>
    public ReleasedFish? Releases { get; init; }

    /// <summary>Of the fish that it lands, or that its index sees. Null is the stock's.</summary>
    public Schedule? Weight { get; init; }

    /// <summary>Multiplies the catch of each age and sex, but not the deaths. Null is 1, as a balanced catch equation needs.</summary>
    public Schedule? CatchFactor { get; init; }

    /// <summary>The share of each age and sex that one unit of F catches, where its index and samples see another. Null is its selectivity.</summary>
    public Schedule? CatchSelectivity { get; init; }

    /// <summary>What its schedules were made from, if a gear gave them. A report shows its curves over length.</summary>
    public Gear? Gear { get; init; }

    public bool IsFishery => Landings is not null;

    public IEnumerable<Schedule> Schedules =>
        new[]
        {
            Selectivity,
            Retention,
            Weight,
            CatchFactor,
            CatchSelectivity,
            Releases?.Weight,
            Releases?.Dying,
            Releases?.DeadWeight,
        }.OfType<Schedule>();

    public IEnumerable<Parameter> Parameters => Schedules.SelectMany(schedule => schedule.Parameters);
}

using Sablefish.Bayes.Models.Forecasting;
using Sablefish.Bayes.Status;

namespace Sablefish.Bayes.Advising;

/// <summary>One year of a forecast, in the models' units. A single number is the median over the draws.</summary>
internal sealed record ForecastYear
{
    public required int Year { get; init; }

    /// <summary>Whether some of its catch was settled beforehand.</summary>
    public required bool IsKnown { get; init; }

    public required WeightedDraws SpawningBiomass { get; init; }

    public required double Status { get; init; }

    /// <summary>A dead catch, like the one that follows.</summary>
    public required WeightedDraws OverfishingLimit { get; init; }

    /// <summary>What the rule would allow in each draw, were it the truth.</summary>
    public required WeightedDraws RuleCatch { get; init; }

    public required double Buffer { get; init; }

    /// <summary>The landings of the rule's median catch, before any limits on change.</summary>
    public required double RuleLandings { get; init; }

    /// <summary>What every draw then takes, by fishery.</summary>
    public required Quota?[] Quotas { get; init; }

    public required double Catch { get; init; }

    public required double Landings { get; init; }

    /// <summary>In the models' own measure.</summary>
    public required double F { get; init; }
}

/// <summary>
/// Applies a rule to every draw, a year at a time. Only one catch can be set, so all the draws take the median before the next year
/// begins. Recruitment is as expected, with no deviations.
/// </summary>
internal sealed class PosteriorForecast(DrawnStocks draws, HarvestPolicy policy)
{
    private IReadOnlyList<DrawnStock> stocks = draws.All;

    /// <summary>Forecasts the next year.</summary>
    /// <param name="known">By fishery, the catches that are settled. Null if none is.</param>
    /// <param name="limited">Turns the rule's landings into the limit that is set. It is not applied to a year with known catches.</param>
    public ForecastYear Advance(Quota?[]? known = null, Func<double, double>? limited = null)
    {
        double[] limits = [.. stocks.Select(draw => policy.Overfishing(draw.Open(), draw.Points).Dead.Sum())];
        double buffer = policy.Buffer.For(stocks[0].Stock, SdOfLog(limits));
        YearCatch[] allowed =
        [
            .. stocks.Select(draw => policy.Allowed(draw.Open(), draw.Points, buffer, known)),
        ];

        double[][] unsettled =
        [
            .. allowed.Select(year => year.Dead.Select((dead, g) => known?[g] is null ? dead : 0).ToArray()),
        ];
        double median = draws.Median(unsettled.Select(dead => dead.Sum()));
        Quota?[] quotas =
        [
            .. draws
                .Shares(unsettled)
                .Select((share, g) => known?[g] ?? new Quota(share * median, IsDead: true)),
        ];
        (YearCatch Taken, DrawnStock Next)[] fished = Take(quotas);

        double ruleLandings = draws.Median(fished.Select(each => each.Taken.Landings.Sum()));
        double landings = known is null && limited is not null ? limited(ruleLandings) : ruleLandings;
        if (landings != ruleLandings)
        {
            double[] shares = draws.Shares([.. fished.Select(each => each.Taken.Landings)]);
            quotas = [.. shares.Select(share => new Quota(share * landings, IsDead: false))];
            fished = Take(quotas);
        }

        int year = stocks[0].Stock.Year;
        stocks = [.. fished.Select(each => each.Next)];
        return new()
        {
            Year = year,
            IsKnown = known is not null,
            SpawningBiomass = draws.Pool(fished.Select(each => each.Taken.SpawningBiomass)),
            Status = draws.Median(
                fished.Select(each => each.Taken.SpawningBiomass / each.Next.Points.Anchor)
            ),
            OverfishingLimit = draws.Pool(limits),
            RuleCatch = draws.Pool(allowed.Select(each => each.Dead.Sum())),
            Buffer = buffer,
            RuleLandings = ruleLandings,
            Quotas = quotas,
            Catch = draws.Median(fished.Select(each => each.Taken.Dead.Sum())),
            Landings = landings,
            F = draws.Median(fished.Select(each => each.Taken.ReportedF)),
        };
    }

    private (YearCatch Taken, DrawnStock Next)[] Take(Quota?[] quotas) =>
        [.. stocks.Select(draw => draw.Take(quotas, policy.MaxF))];

    /// <summary>Limits of 0, which Tier 3 can give, have no logarithm: they count as a hundredth of the mean.</summary>
    private double SdOfLog(double[] limits)
    {
        double least = draws.Mean(limits) / 100;
        return least > 0 ? draws.Pool(limits.Select(limit => Math.Log(limit > 0 ? limit : least))).Sd : 0;
    }
}

using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.Forecasting;
using Sablefish.Bayes.Simulation.Loop;
using Sablefish.Bayes.Status;
using Sablefish.Bayes.Storage.Output;
using static System.FormattableString;

namespace Sablefish.Bayes.Advising;

/// <summary>The decision table of a forecast: what may come of the advice, and of other catches in its place.</summary>
/// <param name="draws">At the end of their history.</param>
/// <param name="policy">Gives the control points and the overfishing limit.</param>
/// <param name="forecast">The advice. Every option takes its known catches.</param>
/// <param name="seed">Of the year classes to come, which are the same under every option.</param>
internal sealed class CatchOptions(
    DrawnStocks draws,
    HarvestPolicy policy,
    IReadOnlyList<ForecastYear> forecast,
    long seed
)
{
    private readonly double tonnes = draws.Parts.Units.Tonnes;
    private readonly double[][] luck =
    [
        .. draws.All.Select((draw, i) => LuckOf(draw.Stock.YearClasses, new(seed, i), forecast.Count + 1)),
    ];

    /// <param name="catches">Yearly dead catches in tonnes. Null is the usual options.</param>
    public Table Tabulate(IReadOnlyList<double>? catches)
    {
        Table table = new(
            "Decision table",
            "option",
            "year",
            "catch_t",
            "p_overfishing",
            "next_status",
            "next_status_q05",
            "next_status_q95",
            "p_decline",
            "p_below_upper",
            "p_below_lower",
            "p_not_taken"
        );
        foreach ((string name, Func<ForecastYear, Quota?[]> quotasOf) in Options(catches))
        {
            IReadOnlyList<DrawnStock> stocks = draws.All;
            foreach ((int t, ForecastYear year) in forecast.Index())
            {
                Quota?[] quotas = year.IsKnown ? year.Quotas : quotasOf(year);
                Outcome[] outcomes =
                [
                    .. stocks.Select((draw, i) => Fish(draw, quotas, luck[i][t], luck[i][t + 1])),
                ];
                stocks = [.. outcomes.Select(outcome => outcome.Next)];
                if (!year.IsKnown)
                    AddRow(table, name, year.Year, outcomes);
            }
        }
        table.Notes.Add(
            "The status and its chances are of the year that follows the catch. Future year classes are random."
        );
        return table;
    }

    /// <summary>By year, recruitment as a multiple of that expected.</summary>
    private static double[] LuckOf(YearClassOutlook yearClasses, ReplicateNoise noise, int years) =>
        [
            .. yearClasses
                .Strengths(noise.Normals("decision table", years))
                .Zip(yearClasses.Expected(years), (drawn, mean) => drawn / mean),
        ];

    private static Quota?[] Times(double multiple, ForecastYear year) =>
        [.. year.Quotas.Select(quota => quota!.Value with { Weight = multiple * quota.Value.Weight })];

    private IEnumerable<(string Name, Func<ForecastYear, Quota?[]> Quotas)> Options(
        IReadOnlyList<double>? catches
    )
    {
        yield return ("advice", year => year.Quotas);
        if (catches is null)
        {
            yield return ("no catch", year => Times(0, year));
            yield return ("half the advice", year => Times(0.5, year));
            yield return ("1.5 times the advice", year => Times(1.5, year));
            yield return ("last landings", _ =>
                [.. draws.Parts.Fisheries.Select(fishery => new Quota(fishery.Landings![^1], IsDead: false))]
            );
            yield break;
        }

        double[] shares = draws.Shares([
            .. draws.All.Select(draw => draw.Open().AtTotal(draw.Points.TargetF).Dead),
        ]);
        foreach (double total in catches)
            yield return (Invariant($"{total} t"), _ =>
                [.. shares.Select(share => new Quota(share * total / tonnes, IsDead: true))]
            );
    }

    /// <summary>Fish that spawn within the next year meet this year's F.</summary>
    private Outcome Fish(DrawnStock draw, Quota?[] quotas, double thisYear, double nextYear)
    {
        double limit = policy.Overfishing(draw.Open(thisYear), draw.Points).Dead.Sum();
        (YearCatch taken, DrawnStock next) = draw.Take(quotas, policy.MaxF, thisYear);
        return new(taken, limit, next.Open(nextYear).At(taken.F).SpawningBiomass, next);
    }

    private void AddRow(Table table, string option, int year, Outcome[] outcomes)
    {
        // The draw whose limit is the median takes just that, to within the tolerance of the catch equation.
        const double Slack = 1 + 1e-8;
        double[] statuses = [.. outcomes.Select(each => each.NextSpawners / each.Next.Points.Anchor)];
        WeightedDraws status = draws.Pool(statuses);
        double? Below(double? point) =>
            point is null ? null : draws.Chance(statuses.Select(each => each < point));
        table.Add(
            option,
            year,
            tonnes * draws.Median(outcomes.Select(each => each.Taken.Dead.Sum())),
            draws.Chance(outcomes.Select(each => each.Taken.Dead.Sum() > Slack * each.Limit)),
            status.Quantile(0.5),
            status.Quantile(0.05),
            status.Quantile(0.95),
            draws.Chance(outcomes.Select(each => each.NextSpawners < each.Taken.SpawningBiomass)),
            Below(policy.Ramp?.Upper),
            Below(policy.Ramp?.Lower),
            draws.Chance(outcomes.Select(each => each.Taken.FallsShort))
        );
    }

    private sealed record Outcome(YearCatch Taken, double Limit, double NextSpawners, DrawnStock Next);
}

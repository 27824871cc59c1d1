using static System.FormattableString;

namespace Sablefish.Bayes.Models.Nsei;

/// <summary>The status table's quantities and the yearly series at a point, for one thread. "Next" is the year after the last.</summary>
internal sealed class NseiQuantities
{
    public const string MaxAbc = "max_ABC_lb",
        NextSpawningBiomass = "SB_next_lb",
        BelowTarget = "P(SB_next<SB50)";

    private const double Target = 0.5;
    private static readonly int[] SpawningPercentages = [35, 40, 50, 60, 70];

    private readonly TapePlayer player;
    private readonly NseiHarvest harvest;
    private readonly Memory<double> point;
    private readonly Memory<double>[] scalars,
        series,
        numbers;

    public NseiQuantities(NseiLayout layout, NseiObjective model)
    {
        NseiHistory history = model.History;
        Var[] leading = [model.Sigma, history.Dynamics.M, history.GeometricMeanRecruitment];
        Var[] yearly =
        [
            NseiHarvest.PoundsPerKg * history.SpawningBiomass[..],
            NseiHarvest.PoundsPerKg * history.Biomass[..],
            history.Recruitment[..^1],
            history.HarvestRate[..^1],
            history.F[..^1],
        ];
        player = Tape.ForValues([model.Point], [.. leading, .. yearly, history.Numbers]).CreatePlayer();
        point = player.Row(model.Point);
        (scalars, series, numbers) = (
            player.Rows(leading),
            player.Rows(yearly),
            player.Rows(history.Numbers)
        );
        harvest = new(layout);
    }

    /// <summary>In the order that <see cref="Derive"/> fills them.</summary>
    public static Quantity[] Describe(NseiLayout layout)
    {
        static Quantity Status(string name, string unit) => new(name, QuantityKind.Status, unit);
        IEnumerable<Quantity> Series(string name, int years, string unit) =>
            Enumerable
                .Range(layout.FirstYear, years)
                .Select(year => new Quantity(Invariant($"{name}_{year}"), QuantityKind.Series, unit));
        return
        [
            Status(MaxAbc, "lb"),
            Status("landed_at_F50_lb", "lb"),
            Status("dead_releases_at_F50_lb", "lb"),
            Status(NextSpawningBiomass, "lb"),
            Status("SB100_lb", "lb"),
            Status("SB50_lb", "lb"),
            Status("SB_next_over_SB100", "ratio"),
            new(BelowTarget, QuantityKind.Probability, "probability"),
            Status("biomass_next_lb", "lb"),
            Status("R_geometric_mean", "fish"),
            Status("sigma_R", "log scale"),
            Status("M", "per year"),
            .. SpawningPercentages.Select(percent => Status(Invariant($"F{percent}"), "per year")),
            .. Series("spawning_biomass", layout.Years + 1, "lb"),
            .. Series("biomass", layout.Years + 1, "lb"),
            .. Series("recruitment", layout.Years, "fish"),
            .. Series("harvest_rate", layout.Years, "fraction"),
            .. Series("fishing_mortality", layout.Years, "per year"),
        ];
    }

    public void Derive(ReadOnlySpan<double> position, Span<double> quantities)
    {
        MoveTo(position);
        (double sigma, double m, double recruits) = (
            scalars[0].Span[0],
            scalars[1].Span[0],
            scalars[2].Span[0]
        );
        double next = series[0].Span[^1],
            unfished = NseiHarvest.PoundsPerKg * recruits * harvest.UnfishedPerRecruit;
        NseiCatch most = harvest.CatchAt(harvest.RateAt(Target), numbers[^1].Span);

        QuantityWriter output = new(quantities);
        output.Add(
            most.Abc,
            most.Landed,
            most.DeadReleases,
            next,
            unfished,
            Target * unfished,
            next / unfished
        );
        output.AddWhetherPositive(Target * unfished - next);
        output.Add(series[1].Span[^1], recruits, sigma, m);
        foreach (int percent in SpawningPercentages)
            output.Add(InfiniteIfNone(harvest.RateAt(percent / 100.0), m));
        foreach (Memory<double> values in series)
            output.Add(values.Span);
    }

    /// <summary>Whether any rate of fishing halves the spawning biomass per recruit. Without one there is no ABC.</summary>
    public bool HasTargetRate(ReadOnlySpan<double> position)
    {
        MoveTo(position);
        return double.IsFinite(harvest.RateAt(Target));
    }

    /// <summary>Next year's F if the ABC is this many pounds, or infinity if the stock cannot yield it.</summary>
    public double RateOfAbc(ReadOnlySpan<double> position, double pounds)
    {
        MoveTo(position);
        double rate = FishingRate.Where(f => harvest.CatchAt(f, numbers[^1].Span).Abc, pounds);
        return InfiniteIfNone(rate, numbers[^1].Span[^1]);
    }

    /// <summary>The ABC that today's policy would have allowed in each year, and allows in the next.</summary>
    public double[] MaxAbcByYear(ReadOnlySpan<double> position)
    {
        MoveTo(position);
        return [.. numbers.Select(year => harvest.CatchAt(harvest.RateAt(Target), year.Span).Abc)];
    }

    // No rate is high enough, unless what it was sought from is itself undefined.
    private static double InfiniteIfNone(double rate, double input) =>
        double.IsNaN(rate) && double.IsFinite(input) ? double.PositiveInfinity : rate;

    private void MoveTo(ReadOnlySpan<double> position)
    {
        position.CopyTo(point.Span);
        player.Forward();
        harvest.SetMortality(scalars[1].Span[0], series[^1].Span[^1]);
    }
}

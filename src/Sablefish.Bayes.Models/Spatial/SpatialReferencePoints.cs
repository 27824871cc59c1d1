namespace Sablefish.Bayes.Models.Spatial;

/// <summary>
/// The greatest equilibrium yield, and the summed F that takes it. Where yield rises for ever, F is infinite and the others are limits.
/// </summary>
internal readonly record struct MaximumYield(double F, double Yield, double SpawningBiomass);

/// <summary>
/// MSY of one draw, for a region or the whole range. The fisheries there keep their recent shares of one summed F, and all others keep
/// their recent F. Regional yields therefore do not add up to the range's.
/// </summary>
internal sealed class SpatialReferencePoints
{
    /// <summary>The rates first tried are evenly spaced up to these.</summary>
    public const double EvenRegionalF = 1.5,
        EvenRangeF = 6;

    // Beyond those, each of a batch of rates is this many times the last. At the highest, a few million, no fish that the
    // fisheries select to speak of lives through a year.
    private const double GridStep = 0.05,
        GridRatio = 2.5;

    // Each search tries this many rates between two that bracket the answer.
    private const int Searches = 2,
        WideSearches = 4,
        Intervals = SpatialEquilibria.Batch - 1;

    private readonly SpatialLayout layout;
    private readonly SpatialEquilibria equilibria;
    private readonly Dictionary<Scope, (double F, SpatialEquilibrium State)[]> grids = [];

    /// <summary>The equilibria serve this draw alone until another takes them.</summary>
    public SpatialReferencePoints(SpatialLayout layout, SpatialEquilibria equilibria, SpatialDraw draw)
    {
        (this.layout, this.equilibria) = (layout, equilibria);
        equilibria.Use(draw);
        RecentF =
        [
            .. draw.F[0]
                .Select(
                    (_, fishery) =>
                        draw.F.TakeLast(layout.Settings.RecentYears).Average(year => year[fishery])
                ),
        ];
    }

    /// <summary>By fishery.</summary>
    public double[] RecentF { get; }

    /// <summary>The regions that have a fishery.</summary>
    public static IEnumerable<Scope> FishedRegions(SpatialLayout layout) =>
        layout.Regions.Where(region => FisheriesOf(layout, region).Length > 0);

    public MaximumYield Msy(Scope scope)
    {
        (double F, SpatialEquilibrium State)[] tried = Grid(scope);
        double YieldAt(Index i) => scope.Sum(tried[i].State.Yield);
        int Best() => Enumerable.Range(0, tried.Length).MaxBy(i => YieldAt(i));
        MaximumYield undefined = new(double.NaN, double.NaN, double.NaN);
        if (tried.Any(trial => double.IsNaN(scope.Sum(trial.State.Yield))))
            return undefined;
        // Rounding makes peaks of a yield that has all but reached its limit.
        if (YieldAt(^1) > (1 - 1e-10) * YieldAt(Best()))
        {
            bool atLimit = YieldAt(^2) > 0.999 * YieldAt(^1);
            return atLimit
                ? new(double.PositiveInfinity, YieldAt(^1), scope.Sum(tried[^1].State.SpawningBiomass))
                : undefined;
        }

        for (int searches = SearchesNear(scope, tried[Best()].F); searches > 0; searches--)
        {
            int best = Best();
            tried = Between(
                scope,
                tried[Math.Max(best - 1, 0)].F,
                tried[Math.Min(best + 1, tried.Length - 1)].F,
                Intervals
            );
        }

        // The other regions' fishing has already lost the stocks.
        if (YieldAt(Best()) == 0)
            return new(0, 0, scope.Sum(tried[0].State.SpawningBiomass));

        // The top of the parabola through the best rate and its neighbours.
        int middle = Math.Clamp(Best(), 1, Intervals - 1);
        (double At, double Slope, double Bend) Parabola(Func<SpatialEquilibrium, double[]> byArea)
        {
            double Of(int offset) => scope.Sum(byArea(tried[middle + offset].State));
            return (Of(0), (Of(1) - Of(-1)) / 2, (Of(1) + Of(-1)) / 2 - Of(0));
        }

        var (yield, biomass) = (Parabola(state => state.Yield), Parabola(state => state.SpawningBiomass));
        double top = yield.Bend < 0 ? Math.Clamp(-yield.Slope / (2 * yield.Bend), -1, 1) : 0;
        return new(
            tried[middle].F + top * (tried[1].F - tried[0].F),
            yield.At + top * (yield.Slope + top * yield.Bend),
            biomass.At + top * (biomass.Slope + top * biomass.Bend)
        );
    }

    /// <summary>The least range-wide F at which every stock is lost, to about five digits. It is infinite if they outlast any.</summary>
    public double CrashRate()
    {
        (double F, SpatialEquilibrium State)[] tried = Grid(layout.Range);
        int FirstLost() => Array.FindIndex(tried, trial => !trial.State.Persists);
        if (FirstLost() <= 0)
            return FirstLost() < 0 ? double.PositiveInfinity : 0;
        for (
            int searches = 1 + SearchesNear(layout.Range, tried[FirstLost() - 1].F);
            searches > 0;
            searches--
        )
            tried = Between(layout.Range, tried[FirstLost() - 1].F, tried[FirstLost()].F, Intervals);
        return (tried[FirstLost() - 1].F + tried[FirstLost()].F) / 2;
    }

    /// <summary>Each fishery's F, when those of a scope share one rate. They share it equally if none has fished lately.</summary>
    public Func<double, double[]> Rates(Scope scope)
    {
        int[] own = FisheriesOf(layout, scope);
        double total = own.Sum(fishery => RecentF[fishery]);
        return summed =>
        {
            double[] rates = [.. RecentF];
            foreach (int fishery in own)
                rates[fishery] = summed * (total > 0 ? RecentF[fishery] / total : 1.0 / own.Length);
            return rates;
        };
    }

    private static int[] FisheriesOf(SpatialLayout layout, Scope scope) =>
        [
            .. Enumerable
                .Range(0, layout.Data.Fisheries)
                .Where(fishery => scope.Areas.Contains(layout.Data.Fleets[fishery].Areas[0])),
        ];

    private double EvenUpTo(Scope scope) => scope == layout.Range ? EvenRangeF : EvenRegionalF;

    private int SearchesNear(Scope scope, double f) => f < EvenUpTo(scope) ? Searches : WideSearches;

    /// <summary>Equilibria at rates from none to the highest.</summary>
    private (double F, SpatialEquilibrium State)[] Grid(Scope scope)
    {
        if (grids.TryGetValue(scope, out var known))
            return known;
        double even = EvenUpTo(scope);
        double[] beyond =
        [
            .. Enumerable.Range(1, SpatialEquilibria.Batch).Select(i => even * Math.Pow(GridRatio, i)),
        ];
        return grids[scope] = [
            .. Between(scope, 0, even, (int)Math.Round(even / GridStep)),
            .. At(scope, beyond),
        ];
    }

    private (double F, SpatialEquilibrium State)[] At(Scope scope, double[] summed) =>
        [.. summed.Zip(equilibria.At(summed.Select(Rates(scope))))];

    private (double F, SpatialEquilibrium State)[] Between(
        Scope scope,
        double low,
        double high,
        int intervals
    )
    {
        double[] summed =
        [
            .. Enumerable.Range(0, intervals).Select(i => low + (high - low) * i / intervals),
            high,
        ];
        return At(scope, summed);
    }
}

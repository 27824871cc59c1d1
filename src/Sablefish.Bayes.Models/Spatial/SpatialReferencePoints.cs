namespace Sablefish.Bayes.Models.Spatial;

/// <summary>
/// The greatest equilibrium yield, and the summed F that takes it. At the bound, yield was still rising at the highest F tried.
/// </summary>
internal readonly record struct MaximumYield(double F, double Yield, double SpawningBiomass, bool AtBound);

/// <summary>
/// MSY of one draw, for a region or the whole range. The fisheries there keep their recent shares of one summed F, and all others keep
/// their recent F. Regional yields therefore do not add up to the range's.
/// </summary>
internal sealed class SpatialReferencePoints
{
    public const double HighestRegionalF = 1.5,
        HighestRangeF = 6;

    private const double GridStep = 0.05;

    // Each search tries this many rates between two that bracket the answer.
    private const int Searches = 2,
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

    /// <summary>Equilibria at evenly spaced rates, from none to the highest.</summary>
    public (double F, SpatialEquilibrium State)[] Grid(Scope scope)
    {
        double highest = scope == layout.Range ? HighestRangeF : HighestRegionalF;
        return grids.TryGetValue(scope, out var known)
            ? known
            : grids[scope] = Between(scope, 0, highest, (int)Math.Round(highest / GridStep));
    }

    public MaximumYield Msy(Scope scope)
    {
        (double F, SpatialEquilibrium State)[] tried = Grid(scope);
        double highest = tried[^1].F;
        int Best() => Enumerable.Range(0, tried.Length).MaxBy(i => scope.Sum(tried[i].State.Yield));
        for (int search = 0; search < Searches; search++)
        {
            int best = Best();
            tried = Between(
                scope,
                tried[Math.Max(best - 1, 0)].F,
                tried[Math.Min(best + 1, tried.Length - 1)].F,
                Intervals
            );
            if (tried[Best()].F == highest)
                return new(
                    highest,
                    scope.Sum(tried[^1].State.Yield),
                    scope.Sum(tried[^1].State.SpawningBiomass),
                    AtBound: true
                );
        }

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
            biomass.At + top * (biomass.Slope + top * biomass.Bend),
            AtBound: false
        );
    }

    /// <summary>The least range-wide F at which every stock is lost, to within 1e-5; null if they persist at the highest.</summary>
    public double? CrashRate()
    {
        (double F, SpatialEquilibrium State)[] tried = Grid(layout.Range);
        for (int search = 0; ; search++)
        {
            int lost = Array.FindIndex(tried, trial => !trial.State.Persists);
            if (lost <= 0)
                return lost < 0 ? null : tried[0].F;
            if (search > Searches)
                return (tried[lost - 1].F + tried[lost].F) / 2;
            tried = Between(layout.Range, tried[lost - 1].F, tried[lost].F, Intervals);
        }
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
        return [.. summed.Zip(equilibria.At(summed.Select(Rates(scope))))];
    }
}

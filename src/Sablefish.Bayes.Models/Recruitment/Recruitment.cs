namespace Sablefish.Bayes.Models;

/// <summary>How many fish enter the stock each year: a curve, times the exponential of that year's deviation.</summary>
/// <param name="Shape">The curve.</param>
/// <param name="Size">Unfished spawning biomass, or unfished recruitment if <see cref="SizeIsR0"/>.</param>
/// <param name="Steepness">Null for a curve that has none.</param>
/// <param name="Deviations">By the year in which the fish are of the first age.</param>
internal sealed record Recruitment(
    StockRecruitShape Shape,
    Parameter Size,
    Parameter? Steepness,
    YearlyProcess Deviations
) : IPart
{
    public bool SizeIsR0 { get; init; }

    /// <summary>The years from spawning to recruitment. At 0, fish of the first age do not spawn.</summary>
    public int Lag { get; init; } = 1;

    /// <summary>If set, the recruits of the year after the last are the mean of this many years, which end the year before the last.</summary>
    public int? YearsInForecast { get; init; }

    /// <summary>Added to a year's spawning biomass before the curve is read, as Stock Synthesis does. An equilibrium has none.</summary>
    public double AddedToSpawners { get; init; }

    /// <summary>Whether future year classes vary about the curve as their median, like the fitted ones, and not as their mean.</summary>
    public bool CurveIsMedian { get; init; }

    /// <summary>Whether the unfished stock has the last year's biology, and not the first's.</summary>
    public bool IsScaledInLastYear { get; init; }

    public IEnumerable<Parameter> Parameters =>
        Steepness is null ? [Size, .. Deviations.Parameters] : [Size, Steepness, .. Deviations.Parameters];

    public StockScale Scale(Recording recording, Var unfishedSpawningPerRecruit)
    {
        Var size = recording.Value(Size);
        Var steepness = Steepness is null ? 1 : recording.Value(Steepness);
        return SizeIsR0
            ? new(size, size * unfishedSpawningPerRecruit, steepness)
            : new(size / unfishedSpawningPerRecruit, size, steepness);
    }

    public IStockRecruit Curve(StockScale stock) =>
        AddedToSpawners == 0 ? Shape.Through(stock) : new Padded(Shape.Through(stock), AddedToSpawners);

    /// <summary>The place of the year whose spawners are the parents of the recruits at place t. The first year stands for earlier ones.</summary>
    public int ParentsOf(int t) => Math.Max(t - Lag, 0);

    private sealed class Padded(IStockRecruit curve, double added) : IStockRecruit
    {
        public Var Recruits(Var spawningBiomass) => curve.Recruits(spawningBiomass + added);

        public Var EquilibriumRecruits(Var spawningPerRecruit) =>
            curve.EquilibriumRecruits(spawningPerRecruit);
    }
}

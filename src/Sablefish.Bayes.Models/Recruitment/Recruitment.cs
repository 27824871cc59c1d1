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

    /// <summary>The place of the year whose spawners are the parents of the recruits at place t. The first year stands for earlier ones.</summary>
    public int ParentsOf(int t) => Math.Max(t - Lag, 0);
}

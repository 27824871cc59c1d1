namespace Sablefish.Bayes.Models;

/// <summary>
/// The share of σ² / 2 that is taken off each year's deviation (Methot and Taylor 2011). At a mode, deviations that the data say
/// little of shrink to 0, and need less. A posterior needs it all.
/// </summary>
/// <param name="RisesFrom">The last early year with none.</param>
/// <param name="FullFrom">The first year with the most.</param>
/// <param name="FullTo">The last year with the most.</param>
/// <param name="FallsTo">The first late year with none.</param>
/// <param name="Most">From 0 to 1.</param>
internal sealed record BiasRamp(double RisesFrom, double FullFrom, double FullTo, double FallsTo, double Most)
{
    /// <summary>Years that have none, wherever they lie on the ramp.</summary>
    public IReadOnlyList<int> NoneIn { get; init; } = [];

    public double In(int year) =>
        year <= RisesFrom || NoneIn.Contains(year) ? 0
        : year < FullFrom ? Most * (year - RisesFrom) / (FullFrom - RisesFrom)
        : year <= FullTo ? Most
        : year < FallsTo ? Most * (FallsTo - year) / (FallsTo - FullTo)
        : 0;
}

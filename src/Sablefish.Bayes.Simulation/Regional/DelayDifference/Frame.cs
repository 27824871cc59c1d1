namespace Sablefish.Bayes.Simulation.Regional.DelayDifference;

/// <summary>
/// The places of all that one year depends on: numbers and biomass by area, unfished recruits by area, each ln q, a constant 1
/// that carries the linear terms of a quadratic form, and the year's deviations by stock.
/// </summary>
internal readonly struct Frame(DelayDifferenceLayout layout)
{
    public int Biomass { get; } = layout.Areas;

    /// <summary>Also the size of the state that changes from year to year.</summary>
    public int Recruits { get; } = 2 * layout.Areas;

    public int LogQ { get; } = 3 * layout.Areas;

    public int One { get; } = 2 * layout.Areas + layout.Constants;

    public int Deviations => One + 1;

    public int Width { get; } = 2 * layout.Areas + layout.Constants + 1 + layout.Stocks.Length;
}

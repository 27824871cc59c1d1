using static System.FormattableString;

namespace Sablefish.Bayes.Models.Forecasting;

/// <summary>Where a rule's F comes from.</summary>
internal enum FSource
{
    Spr,
    Depletion,
    Msy,
    Recent,
    Given,
}

/// <summary>An F that a rule aims at, or must stay under.</summary>
/// <param name="Source">Its kind.</param>
/// <param name="Value">The share of the unfished, or the F that is given.</param>
internal sealed record TargetF(FSource Source, double Value = 0)
{
    /// <summary>In words.</summary>
    public string Describe() =>
        Source switch
        {
            FSource.Spr => Invariant($"F{100 * Value:0.###}%"),
            FSource.Depletion => Invariant($"the F of {100 * Value:0.###}% of the unfished biomass"),
            FSource.Msy => "Fmsy",
            FSource.Recent => "the recent F",
            _ => Invariant($"an F of {Value}"),
        };

    /// <summary>The sum of the fisheries' F. It is infinite if none reaches the target.</summary>
    public double Total(ReferenceEquilibria equilibria, ForecastStock stock) =>
        Source switch
        {
            FSource.Spr => equilibria.AtSpr(stock.Reference, Value).F.Sum(),
            FSource.Depletion => equilibria.AtDepletion(stock.Reference, Value).F.Sum(),
            FSource.Msy => equilibria.Msy(stock.Reference).F.Sum(),
            FSource.Recent => stock.Conditions.RecentF,
            _ => Value,
        };
}

using Sablefish.Bayes.Models;

namespace Sablefish.Bayes.Simulation.AgeStructured;

/// <summary>What a fitted stock says of how long and how hard it may be fished in a projection.</summary>
internal static class Horizon
{
    /// <summary>The age at 50% maturity plus the mean life after it. Females, where there are sexes, come last.</summary>
    public static double Generation(LoopStock stock, FittedStock fitted) =>
        stock.AgeAtMaturity(fitted.Rates) + 1 / fitted.Rates.M[^1];

    /// <summary>A cap on F that leaves room for any fishing that these stocks have borne, or could sustain.</summary>
    public static double MaxF(IEnumerable<FittedStock> stocks)
    {
        double hardest = stocks.Max(stock => stock.F.Append(stock.Msy.F).Max(fleets => fleets.Max()));
        return double.MinNumber(Math.Max(Future.UsualMaxF, Math.Ceiling(2 * hardest)), Future.HighestMaxF);
    }
}

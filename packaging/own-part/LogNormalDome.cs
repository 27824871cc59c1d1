using Sablefish.Bayes.Models;
using static Sablefish.Bayes.Autodiff.Functions;

namespace Gillnets;

/// <summary>A dome that leans to the right: S = exp(-½ (ln(x / peak) / spread)²).</summary>
internal static class LogNormalDome
{
    public static SelectivityShape Shape { get; } =
        new(
            "lognormal",
            [Slot.Position("peak", "at the peak"), new("spread", "sd of ln length", ParameterRange.Positive)],
            (x, p) => Exp(-0.5 * Square(Log(x / p[0]) / p[1]))
        );
}

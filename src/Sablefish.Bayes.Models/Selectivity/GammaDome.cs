namespace Sablefish.Bayes.Models;

/// <summary>A skewed dome, which is 1 at its peak of (shape - 1) scale. It is undefined for a shape of 1 or less.</summary>
internal static class GammaDome
{
    public static SelectivityShape Shape { get; } =
        new(
            "gamma",
            [
                new("alpha", "gamma shape", ParameterRange.Positive) { DefinedAbove = 1 },
                Slot.Width("beta", "gamma scale"),
            ],
            // Age 0 has no logarithm.
            (x, p) => At(Array.ConvertAll(x, each => Math.Max(each, 1e-300)), shape: p[0], scale: p[1])
        );

    public static Var At(Var x, Var shape, Var scale)
    {
        Var peak = (shape - 1) * scale;

        return Exp((shape - 1) * (Log(x) - Log(peak)) - (x - peak) / scale);
    }
}

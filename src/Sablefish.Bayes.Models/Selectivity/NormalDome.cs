namespace Sablefish.Bayes.Models;

/// <summary>A symmetric dome: S = exp(-½ ((x - peak) / sd)²).</summary>
internal static class NormalDome
{
    public static SelectivityShape Shape { get; } =
        new("normal", [Slot.Position("alpha", "at the peak"), Slot.Width("beta", "sd")], (x, p) =>
            At(x, peak: p[0], sd: p[1])
        );

    public static Var At(Var x, Var peak, Var sd) => Exp(-0.5 * Square((x - peak) / sd));
}

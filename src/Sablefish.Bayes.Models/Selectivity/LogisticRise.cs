namespace Sablefish.Bayes.Models;

/// <summary>Rises through 50%, and through 95% a step further on: S = 1 / (1 + exp(-ln 19 (x - at50) / step)).</summary>
internal static class LogisticRise
{
    public static SelectivityShape Shape { get; } =
        new(
            "logistic",
            [Slot.Position("alpha", "at 50%"), Slot.Width("beta", "step from 50% to 95%")],
            (x, p) => At(x, at50: p[0], step: p[1])
        );

    public static Var At(Var x, Var at50, Var step) => Logistic(Math.Log(19) * (x - at50) / step);
}

namespace Sablefish.Bayes.Models;

/// <summary>One <see cref="LogisticRise"/> times 1 less another. Its peak is below 1.</summary>
internal static class DoubleLogistic
{
    public static SelectivityShape Shape { get; } =
        new(
            "double_logistic",
            [
                .. LogisticRise.Shape.Slots,
                Slot.Position("alpha2", "at which it has fallen halfway"),
                Slot.Width("beta2", "step from there to 5%"),
            ],
            (x, p) => LogisticRise.At(x, at50: p[0], step: p[1]) * LogisticRise.At(x, at50: p[2], step: -p[3])
        );
}

namespace Sablefish.Bayes.Models;

/// <summary>A logistic rise times a logistic fall (Cox et al. 2009): S = logistic(b2 (x - b1)) (1 - logistic(b4 (x - b1 - b3))).</summary>
internal static class LogisticDome
{
    public static SelectivityShape Shape { get; } =
        new(
            "logistic_dome",
            [
                Slot.Position("b1", "at which it has risen halfway"),
                new("b2", "the slope of its rise", ParameterRange.Positive),
                Slot.Width("b3", "from there to where it has fallen halfway"),
                new("b4", "the slope of its fall", ParameterRange.Positive),
            ],
            (x, p) => At(x, at50: p[0], rise: p[1], width: p[2], fall: p[3])
        );

    public static Var At(Var x, Var at50, Var rise, Var width, Var fall) =>
        Logistic(rise * (x - at50)) * Logistic(fall * (at50 + width - x));
}

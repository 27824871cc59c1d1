namespace Sablefish.Bayes.Models;

/// <summary>
/// The double normal of Stock Synthesis (Methot and Wetzel 2013): half a normal curve up, a plateau, and half of another down. Its
/// six parameters are on that program's scales, and its ends are those of the model's ages or lengths.
/// </summary>
internal static class DoubleNormal
{
    // As in Stock Synthesis, an end of -999 leaves that limb as the normal curve has it.
    private const double Unscaled = -999;

    public static SelectivityShape Shape { get; } =
        new(
            "double_normal",
            [
                Slot.Position("peak", "at the start of the plateau"),
                new("top", "logit of the plateau's share of the range beyond the peak", ParameterRange.Any),
                new("ascent", "ln of twice the variance of the rising limb", ParameterRange.Any),
                new("descent", "ln of twice the variance of the falling limb", ParameterRange.Any),
                new("initial", "logit of selectivity at the first age or length", ParameterRange.Any),
                new("final", "logit of selectivity at the last age or length", ParameterRange.Any),
            ],
            (x, p) => At(x, peak: p[0], top: p[1], ascent: p[2], descent: p[3], initial: p[4], final: p[5])
        );

    private static Var At(double[] x, Var peak, Var top, Var ascent, Var descent, Var initial, Var final)
    {
        double first = x.Min();
        double last = x.Max();
        double step = x.Zip(x.Skip(1), (one, next) => Math.Abs(next - one)).Min();
        Var plateauEnd = peak + step + (0.99 * last - peak - step) * Logistic(top);

        Var rising = Limb(x, peak, ascent, first, initial);
        Var falling = Limb(x, plateauEnd, descent, last, final);
        Var pastPeak = Joiner(x - peak);
        Var pastPlateau = Joiner(x - plateauEnd);
        return rising * (1 - pastPeak) + pastPeak * (1 - pastPlateau + falling * pastPlateau);
    }

    /// <summary>A normal curve that is 1 at its centre, stretched to pass through a given selectivity at one end.</summary>
    private static Var Limb(Var x, Var centre, Var logWidth, Var end, Var logitAtEnd)
    {
        Var Normal(Var at) => Exp(-Square(at - centre) / Exp(logWidth));
        Var stretch = (1 - Logistic(logitAtEnd)) / (1 - Normal(end));
        return 1 - (1 - Normal(x)) * Select(logitAtEnd - Unscaled, stretch, 1);
    }

    /// <summary>A steep but smooth step from 0 to 1.</summary>
    private static Var Joiner(Var z) => Logistic(20 * z / (1 + Max(z, -z)));
}

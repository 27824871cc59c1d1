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
            (x, p) => OverAll(x, p, height: 1)
        )
        {
            CurveUpTo = OverAll,
        };

    /// <summary>
    /// Stock Synthesis's form over lengths. It starts at the first length that is sampled, below which it falls with the square of
    /// length, and its last value is a share of its height.
    /// </summary>
    /// <param name="first">The midpoint of that step of the grid.</param>
    /// <param name="step">The least width of the plateau.</param>
    public static SelectivityShape OverLengths(double first, double step)
    {
        Var Curve(double[] x, IReadOnlyList<Var> p, Var height)
        {
            Var sampled = At(
                [.. x.Select(length => Math.Max(length, first))],
                step,
                p,
                height,
                height * Logistic(p[5])
            );
            return sampled * Array.ConvertAll(x, length => Math.Min(1, Math.Pow(length / first, 2)));
        }

        return Shape with
        {
            Curve = (x, p) => Curve(x, p, 1),
            CurveUpTo = Curve,
        };
    }

    private static Var OverAll(double[] x, IReadOnlyList<Var> p, Var height) =>
        At(x, step: x.Zip(x.Skip(1), (one, next) => Math.Abs(next - one)).Min(), p, height, Logistic(p[5]));

    private static Var At(double[] x, double step, IReadOnlyList<Var> p, Var height, Var atLast)
    {
        (Var peak, Var top, Var ascent, Var descent, Var initial, Var final) = (
            p[0],
            p[1],
            p[2],
            p[3],
            p[4],
            p[5]
        );
        Var plateauEnd = peak + step + (0.99 * x.Max() - peak - step) * Logistic(top);

        // A normal curve about a centre, stretched to pass through a given selectivity at one end.
        Var Limb(Var centre, Var logWidth, double end, Var atEnd, Var logitAtEnd)
        {
            Var Fall(Var at) => OneLessExp(Square(at - centre) / Exp(logWidth));
            Var isScaled = logitAtEnd - Unscaled;
            Var stretch = (height - atEnd) / Select(isScaled, Fall(end), 1);
            return height - Fall(x) * Select(isScaled, stretch, height);
        }

        Var rising = Limb(peak, ascent, x.Min(), Logistic(initial), initial);
        Var falling = Limb(plateauEnd, descent, x.Max(), atLast, final);
        Var pastPeak = Joiner(x - peak);
        Var pastPlateau = Joiner(x - plateauEnd);
        return rising * (1 - pastPeak) + pastPeak * (height * (1 - pastPlateau) + falling * pastPlateau);
    }

    /// <summary>1 - exp(-z). A very wide limb has a tiny z, where the subtraction would leave only rounding error, and at last 0 / 0.</summary>
    private static Var OneLessExp(Var z)
    {
        const double Small = 1e-3;
        Var y = Min(z, Small);
        return Select(z - Small, 1 - Exp(-z), y * (1 - y / 2 * (1 - y / 3 * (1 - y / 4))));
    }

    /// <summary>A steep but smooth step from 0 to 1.</summary>
    private static Var Joiner(Var z) => Logistic(20 * z / (1 + Max(z, -z)));
}

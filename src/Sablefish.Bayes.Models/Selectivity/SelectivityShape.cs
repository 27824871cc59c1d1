using System.Diagnostics.CodeAnalysis;

namespace Sablefish.Bayes.Models;

/// <summary>A curve of selectivity over age or length, with any number of parameters.</summary>
/// <param name="Name">The word for it in a config.</param>
/// <param name="Slots">Its parameters.</param>
/// <param name="Curve">
/// From some ages or lengths and a value for each slot, the selectivity of each. Ages run through each sex in turn. A shape of
/// <see cref="OwnParts"/> gets each value as one number. A listed one may get a column, with a row for each block of years.
/// </param>
[Experimental(OwnParts.Experimental)]
public sealed record SelectivityShape(
    string Name,
    IReadOnlyList<Slot> Slots,
    Func<double[], IReadOnlyList<Var>, Var> Curve
)
{
    /// <summary>Those that a config can name.</summary>
    internal static IReadOnlyList<SelectivityShape> All { get; } =
    [
        // A line here is all that a new one needs.
        NormalDome.Shape,
        GammaDome.Shape,
        LogisticRise.Shape,
        LogisticDome.Shape,
        DoubleLogistic.Shape,
        DoubleNormal.Shape,
    ];

    /// <summary>The curve with a peak of another height, where that is no mere multiple of it.</summary>
    internal Func<double[], IReadOnlyList<Var>, Var, Var>? CurveUpTo { get; init; }

    internal Var UpTo(double[] x, IReadOnlyList<Var> values, Var height) =>
        CurveUpTo?.Invoke(x, values, height) ?? height * Curve(x, values);

    /// <summary>The same curve, with one of its parameters kept above a bound.</summary>
    internal SelectivityShape WithLowerBound(string key, double lower) =>
        this with
        {
            Slots =
            [
                .. Slots.Select(slot =>
                    slot.Key == key ? slot with { Range = slot.Range with { Lower = lower } } : slot
                ),
            ],
        };
}

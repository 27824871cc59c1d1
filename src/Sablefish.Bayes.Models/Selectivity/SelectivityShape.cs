namespace Sablefish.Bayes.Models;

/// <summary>A curve of selectivity over age or length, with any number of parameters.</summary>
/// <param name="Name">The word for it in a config.</param>
/// <param name="Slots">Its parameters.</param>
/// <param name="Curve">From a row of ages or lengths, and each parameter as a number or a column by year.</param>
internal sealed record SelectivityShape(
    string Name,
    IReadOnlyList<Slot> Slots,
    Func<double[], IReadOnlyList<Var>, Var> Curve
)
{
    /// <summary>Those that a config can name.</summary>
    public static IReadOnlyList<SelectivityShape> All { get; } =
    [
        // A line here is all that a new one needs.
        NormalDome.Shape,
        GammaDome.Shape,
        LogisticRise.Shape,
        LogisticDome.Shape,
        DoubleNormal.Shape,
    ];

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

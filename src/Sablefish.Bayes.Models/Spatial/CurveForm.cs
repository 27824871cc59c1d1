namespace Sablefish.Bayes.Models.Spatial;

/// <summary>A shape of selectivity over age or over length. Its parameters are p1, p2 and so on, in the order of the shape's.</summary>
internal sealed record CurveForm(SelectivityShape Shape, bool IsByLength)
{
    /// <summary>S = 1 / (1 + exp(-(x - p1) / p2)).</summary>
    private static readonly SelectivityShape ScaledLogistic = new(
        "logistic",
        [Slot.Position("p1", "at 50%"), Slot.Width("p2", "scale of its rise")],
        (x, p) => Logistic((x - p[0]) / p[1])
    );

    /// <summary>Two halves of normal curves, the upper of which falls to a floor.</summary>
    private static readonly SelectivityShape Dome = new(
        "dome",
        [
            Slot.Position("p1", "at the peak"),
            Slot.Width("p2", "sd below the peak"),
            Slot.Width("p3", "sd above the peak"),
            new("p4", "floor of a dome", new(0, 1)),
        ],
        (x, p) =>
            Select(x - p[0], p[3] + (1 - p[3]) * NormalDome.At(x, p[0], p[2]), NormalDome.At(x, p[0], p[1]))
    );

    public static CurveForm LogisticAge { get; } = new(ScaledLogistic, IsByLength: false);

    /// <summary>The papers' forms. A run's hash of its data has their places in this list.</summary>
    public static IReadOnlyList<CurveForm> Own { get; } =
    [
        LogisticAge,
        new(ScaledLogistic, IsByLength: true),
        new(Dome, IsByLength: false),
        new(Dome, IsByLength: true),
    ];

    /// <summary>Those, and every other listed shape over each.</summary>
    public static IReadOnlyList<CurveForm> All =>
        [
            .. Own.Concat(
                    SelectivityShape.All.SelectMany(shape =>
                        (CurveForm[])[new(shape, false), new(shape, true)]
                    )
                )
                .DistinctBy(form => form.Name),
        ];

    /// <summary>Such as <c>dome_length</c>.</summary>
    public string Name => Shape.Name + (IsByLength ? "_length" : "_age");

    /// <summary>The place of the parameter that sets how fast a dome falls, if it is the papers' dome.</summary>
    public int? Descent => ReferenceEquals(Shape, Dome) ? 2 : null;
}

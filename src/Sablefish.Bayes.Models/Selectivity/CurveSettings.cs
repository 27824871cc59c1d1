namespace Sablefish.Bayes.Models;

/// <summary>The ages or lengths of one sex, and the number of sexes. A row holds those of each sex in turn, males first.</summary>
internal sealed record Axis(double[] Points, int Sexes)
{
    public double[] Row(Func<double, double> at) => Row((x, _) => at(x));

    /// <summary>From a function of the age or length and the place of the sex.</summary>
    public double[] Row(Func<double, int, double> at) =>
        [.. Enumerable.Range(0, Sexes).SelectMany(sex => Points.Select(x => at(x, sex)))];
}

/// <summary>What a config says of a fleet's selectivity over age, or over length.</summary>
/// <param name="Shape">The curve.</param>
/// <param name="Values">One for each of its slots.</param>
internal sealed record CurveSettings(SelectivityShape Shape, IReadOnlyList<VaryingParameter> Values)
{
    /// <summary>Selects every fish.</summary>
    public static SelectivityShape Flat { get; } = new("flat", [], (x, _) => Array.ConvertAll(x, _ => 1.0));

    /// <summary>The fleet whose curve it has, in place of a shape.</summary>
    public string? Mirror { get; init; }

    /// <summary>The curve is 0 outside these. Null is everywhere.</summary>
    public (double From, double To)? Selected { get; init; }

    public bool ScalesToPeak { get; init; }

    /// <summary>Null if the sexes are selected alike.</summary>
    public OtherSex? OtherSex { get; init; }

    public IEnumerable<VaryingParameter> Varying => [.. Values, .. OtherSex?.Varying ?? []];

    /// <param name="frame">The model's years.</param>
    /// <param name="axis">What it is a function of.</param>
    /// <param name="curveOf">Gives another fleet's curve.</param>
    public Schedule In(Frame frame, Axis axis, Func<string, Schedule> curveOf)
    {
        Schedule[] values = [.. Values.Select(value => value.In(frame))];
        Schedule curve = Mirror is null
            ? new Derived(values, p => Shape.Curve(axis.Row(x => x), p))
            : curveOf(Mirror);
        if (OtherSex is not null)
            curve = OtherSex.Apply(curve, Shape, values, frame, axis);
        if (Selected is (double from, double to))
            curve = new Derived([curve], s => s[0] * axis.Row(x => x >= from && x <= to ? 1 : 0));
        return ScalesToPeak ? new ScaledToPeak(curve) : curve;
    }
}

using Sablefish.Bayes.Models.Data;

namespace Sablefish.Bayes.Models;

/// <summary>How one sex's selectivity differs from the fleet's curve.</summary>
internal abstract record OtherSex(Sex Sex)
{
    public abstract IEnumerable<VaryingParameter> Varying { get; }

    /// <summary>The curve of both sexes, from the fleet's curve and the shape and values that gave it.</summary>
    public abstract Schedule Apply(
        Schedule curve,
        SelectivityShape shape,
        IReadOnlyList<Schedule> values,
        Frame frame,
        Axis axis
    );
}

/// <summary>The sex has the same shape with other values.</summary>
/// <param name="Sex">That differs.</param>
/// <param name="Own">For each slot, its own value. Null keeps the fleet's.</param>
/// <param name="Offsets">For each slot, what is added to that. Null adds nothing.</param>
/// <param name="Height">Of its peak. Null is 1.</param>
internal sealed record OtherValues(
    Sex Sex,
    IReadOnlyList<VaryingParameter?> Own,
    IReadOnlyList<VaryingParameter?> Offsets,
    VaryingParameter? Height
) : OtherSex(Sex)
{
    public override IEnumerable<VaryingParameter> Varying =>
        Own.Concat(Offsets).Append(Height).OfType<VaryingParameter>();

    public override Schedule Apply(
        Schedule curve,
        SelectivityShape shape,
        IReadOnlyList<Schedule> values,
        Frame frame,
        Axis axis
    )
    {
        Schedule ValueOf(Schedule usual, int slot)
        {
            Schedule value = Own[slot]?.In(frame) ?? usual;
            return Offsets[slot] is { } offset
                ? new Derived([value, offset.In(frame)], p => p[0] + p[1])
                : value;
        }

        Schedule height = Height?.In(frame) ?? new KnownValues([1.0]);
        Derived other = new([.. values.Select(ValueOf), height], p =>
            shape.UpTo(axis.Row(x => x), p[..^1], p[^1])
        );
        Var differs = axis.Row((_, sex) => sex == (int)Sex ? 1 : 0);
        return new Derived([curve, other], s => (1 - differs) * s[0] + differs * s[1]);
    }
}

/// <summary>
/// The logarithm of the sex's selectivity over the other's runs straight from the first age or length to a knot, and from there to
/// the last. The two curves are then divided by the higher peak.
/// </summary>
/// <param name="Sex">That differs.</param>
/// <param name="Knot">An age or a length.</param>
/// <param name="LogRatios">At the first, at the knot and at the last.</param>
internal sealed record RatioOfSexes(Sex Sex, double Knot, IReadOnlyList<VaryingParameter> LogRatios)
    : OtherSex(Sex)
{
    public override IEnumerable<VaryingParameter> Varying => LogRatios;

    public override Schedule Apply(
        Schedule curve,
        SelectivityShape shape,
        IReadOnlyList<Schedule> values,
        Frame frame,
        Axis axis
    )
    {
        double[] knots = [axis.Points[0], Knot, axis.Points[^1]];
        double[] WeightOf(int knot) =>
            axis.Row((x, sex) => sex == (int)Sex ? Interpolation.Weight(knots, knot, x) : 0);
        Derived ratio = new([.. LogRatios.Select(each => each.In(frame))], p =>
            Exp(p[0] * WeightOf(0) + p[1] * WeightOf(1) + p[2] * WeightOf(2))
        );
        return new ScaledToPeak(new Derived([curve, ratio], s => s[0] * s[1]));
    }
}

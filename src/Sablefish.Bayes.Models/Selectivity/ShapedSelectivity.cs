namespace Sablefish.Bayes.Models;

/// <summary>What a curve of selectivity is a function of.</summary>
internal enum SelectivityBy
{
    Age,

    /// <summary>Each age has the mean of the curve over its lengths.</summary>
    Length,

    /// <summary>Each age has the curve's value at its mean length.</summary>
    MeanLength,
}

/// <summary>Selectivity by age and sex, from a shape whose parameters may each vary over the years.</summary>
/// <param name="shape">The curve.</param>
/// <param name="values">One for each of its slots.</param>
/// <param name="by">What it is a function of.</param>
/// <param name="lengths">The fish's, unless it is by age.</param>
internal sealed class ShapedSelectivity(
    SelectivityShape shape,
    IReadOnlyList<Schedule> values,
    SelectivityBy by,
    LengthAtAge? lengths
) : Schedule
{
    public override IEnumerable<Parameter> Parameters => values.SelectMany(value => value.Parameters);

    /// <summary>The curve on the grid of lengths, or null if it is not by length.</summary>
    public Yearly? AtLength(Recording recording) =>
        by == SelectivityBy.Length
            ? recording.Once(values, () => Curve(recording, lengths!.Midpoints))
            : null;

    protected override Yearly Record(Recording recording)
    {
        Cohorts cohorts = recording.Frame.Cohorts;
        if (AtLength(recording) is { } atLength)
            return atLength.Map(curves =>
                Multiply(
                    curves,
                    Matrices.Of(curves.Columns, cohorts.Cells, (step, cell) => lengths!.Key[cell][step])
                )
            );
        return Curve(
            recording,
            by == SelectivityBy.Age ? cohorts.Row(cell => cohorts.AgeOf(cell)) : lengths!.Mean
        );
    }

    private Yearly Curve(Recording recording, double[] x) =>
        Yearly.Combine([.. values.Select(value => value.In(recording))], parameters =>
            shape.Curve(x, parameters)
        );
}

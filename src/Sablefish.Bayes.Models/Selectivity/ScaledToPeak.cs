namespace Sablefish.Bayes.Models;

/// <summary>A selectivity that is divided, in each year, by its largest value.</summary>
internal sealed class ScaledToPeak(Schedule curve) : Schedule
{
    public override IEnumerable<Parameter> Parameters => curve.Parameters;

    protected override Yearly Record(Recording recording) =>
        curve.In(recording).Map(rows => rows / Peaks(rows));

    /// <summary>A column, found by comparing the two halves of each row again and again.</summary>
    private static Var Peaks(Var rows)
    {
        int half = (rows.Columns + 1) / 2;
        Var From(int first) => rows.Arrange(rows.Rows, half, (row, i) => row * rows.Columns + first + i);
        return rows.Columns == 1 ? rows : Peaks(Max(From(0), From(rows.Columns - half)));
    }
}

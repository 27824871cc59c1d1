namespace Sablefish.Bayes.Models;

/// <summary>Values that may change from year to year: one number, or a row by age and sex.</summary>
internal abstract class Schedule : IPart
{
    public virtual IEnumerable<Parameter> Parameters => [];

    public Yearly In(Recording recording) => recording.Once(this, () => Record(recording));

    protected abstract Yearly Record(Recording recording);

    /// <summary>The blocks that hold in some year from the model's first to the one after its last, each with the place of its first.</summary>
    private protected static (int Start, T Value)[] Within<T>(
        Frame frame,
        IReadOnlyList<(int From, T Value)> blocks
    )
    {
        int first = Math.Max(0, blocks.Count(block => block.From <= frame.FirstYear) - 1);
        return
        [
            (0, blocks[first].Value),
            .. blocks
                .Skip(first + 1)
                .Where(block => block.From <= frame.LastYear + 1)
                .Select(block => (block.From - frame.FirstYear, block.Value)),
        ];
    }
}

/// <summary>Values that are data.</summary>
/// <param name="blocks">Each row with the year from which it holds, in rising order. The first holds from the start.</param>
internal sealed class KnownValues(IReadOnlyList<(int From, double[] Row)> blocks) : Schedule
{
    public KnownValues(double[] row)
        : this([(0, row)]) { }

    protected override Yearly Record(Recording recording)
    {
        (int Start, double[] Row)[] used = Within(recording.Frame, blocks);
        Var values = Matrices.Of(used.Length, used[0].Row.Length, (block, column) => used[block].Row[column]);
        return new(values, used.Select(block => block.Start));
    }
}

/// <summary>A parameter that is one number in each block of years.</summary>
/// <param name="blocks">Each with its first year, in rising order. The first holds from the start.</param>
internal sealed class InBlocks(IReadOnlyList<(int From, Parameter Value)> blocks) : Schedule
{
    public InBlocks(Parameter constant)
        : this([(0, constant)]) { }

    public override IEnumerable<Parameter> Parameters => blocks.Select(block => block.Value);

    protected override Yearly Record(Recording recording)
    {
        (int Start, Parameter Value)[] used = Within(recording.Frame, blocks);
        return new(
            Stack(used.Select(block => recording.Value(block.Value))),
            used.Select(block => block.Start)
        );
    }
}

/// <summary>Values that a yearly process moves: by its effect, or by the exponential of that as a factor.</summary>
internal sealed class WithDeviations(Schedule usual, YearlyProcess process, bool isFactor) : Schedule
{
    /// <summary>Whether a year that has a deviation is moved by the sum of the effects so far.</summary>
    public bool IsWalk { get; init; }

    public override IEnumerable<Parameter> Parameters => [.. usual.Parameters, .. process.Parameters];

    protected override Yearly Record(Recording recording)
    {
        // Years in a row that have no deviation are one block.
        int[] years = recording.Frame.YearsThroughNext;
        int[] changes =
        [
            .. years.Where(year => year == years[0] || process.Has(year) || process.Has(year - 1)),
        ];
        Yearly effects = new(process.Effects(recording, changes), changes.Select(year => year - years[0]));
        if (IsWalk)
            effects = effects.Map(steps =>
                Multiply(
                    Matrices.Of(changes.Length, changes.Length, (row, step) =>
                        step <= row && process.Has(changes[row]) ? 1 : 0
                    ),
                    steps
                )
            );
        process.AddPrior(recording);
        return Yearly.Combine([usual.In(recording), effects], x => isFactor ? x[0] * Exp(x[1]) : x[0] + x[1]);
    }
}

/// <summary>An equation of other schedules, such as weight times maturity.</summary>
internal sealed class Derived(IReadOnlyList<Schedule> inputs, Func<Var[], Var> equation) : Schedule
{
    public override IEnumerable<Parameter> Parameters => inputs.SelectMany(input => input.Parameters);

    /// <summary>A row by age and sex, from a number or a row for each sex.</summary>
    public static Derived BySex(Cohorts cohorts, IReadOnlyList<Schedule> sexes) => BySex(cohorts.Axis, sexes);

    /// <summary>A row by age or length and sex, from a number or a row for each sex, or from one for both.</summary>
    public static Derived BySex(Axis axis, IReadOnlyList<Schedule> sexes) =>
        new(sexes, x =>
            x.Select((values, own) => values * axis.Row((_, sex) => sex == own || x.Length == 1 ? 1 : 0))
                .Aggregate((a, b) => a + b)
        );

    /// <summary>A factor that is null is 1.</summary>
    public static Schedule Product(Schedule? factor, Schedule values) =>
        factor is null ? values : new Derived([factor, values], x => x[0] * x[1]);

    protected override Yearly Record(Recording recording) =>
        Yearly.Combine([.. inputs.Select(input => input.In(recording))], equation);
}

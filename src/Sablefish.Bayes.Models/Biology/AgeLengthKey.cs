namespace Sablefish.Bayes.Models;

/// <summary>The recorded keys of one time of year.</summary>
/// <param name="Starts">The place of each period's first year, rising from 0.</param>
/// <param name="Keys">By period and sex: a row for each step of length and a column for each age. A column sums to 1.</param>
internal sealed record KeysByPeriod(int[] Starts, Var[][] Keys)
{
    public int PeriodOf(int t) => Array.FindLastIndex(Starts, start => start <= t);
}

/// <summary>The share of each age and sex that is in each step of length. It is recorded once for each period, never for each year.</summary>
internal abstract class AgeLengthKey(LengthEdges steps, Cohorts cohorts) : IPart
{
    public LengthEdges Steps => steps;

    public Cohorts Cohorts => cohorts;

    /// <summary>What a schedule at length is over.</summary>
    public Axis Axis { get; } = new(steps.Midpoints, cohorts.Sexes);

    public virtual IEnumerable<Parameter> Parameters => [];

    /// <summary>The time of year whose key serves a fleet of this <see cref="SamplingDesign.Timing"/>.</summary>
    public abstract double TimeOf(double? timing);

    public KeysByPeriod At(Recording recording, double? timing)
    {
        Dictionary<double, KeysByPeriod> byTime = recording.Once(this, () =>
            new Dictionary<double, KeysByPeriod>()
        );
        double time = TimeOf(timing);
        return byTime.TryGetValue(time, out KeysByPeriod? known)
            ? known
            : byTime[time] = Record(recording, time);
    }

    /// <summary>By age and sex, the mean of something that is known by length and sex.</summary>
    public Schedule Mean(Schedule atLength, double? timing) => new MeanAtAge(this, atLength, timing);

    protected abstract KeysByPeriod Record(Recording recording, double time);

    private sealed class MeanAtAge(AgeLengthKey key, Schedule atLength, double? timing) : Schedule
    {
        public override IEnumerable<Parameter> Parameters => [.. key.Parameters, .. atLength.Parameters];

        protected override Yearly Record(Recording recording)
        {
            KeysByPeriod keys = key.At(recording, timing);
            Yearly values = atLength.In(recording);
            int[] starts = [.. keys.Starts.Union(values.Starts).Order()];
            int steps = key.Steps.Count;
            int ages = key.Cohorts.Ages;

            Var OfPeriod(IGrouping<int, int> period)
            {
                Var rows = values.In([.. period]);
                Var OfSex(Var ofSex, int sex) =>
                    Multiply(
                        rows.Arrange(rows.Rows, steps, (row, step) =>
                            row * rows.Columns + sex * steps + step
                        ),
                        ofSex
                    );
                Var bySex = Stack(keys.Keys[period.Key].Select(OfSex));
                return bySex.Arrange(rows.Rows, key.Cohorts.Cells, (row, cell) =>
                    (cell / ages * rows.Rows + row) * ages + cell % ages
                );
            }

            return new(Stack(starts.GroupBy(keys.PeriodOf).Select(OfPeriod)), starts);
        }
    }
}

/// <summary>Keys that are data, and the same all through the year.</summary>
/// <param name="steps">Of length.</param>
/// <param name="cohorts">The model's.</param>
/// <param name="shares">For each age and sex in turn, the share in each step.</param>
internal sealed class KnownKey(LengthEdges steps, Cohorts cohorts, Schedule shares)
    : AgeLengthKey(steps, cohorts)
{
    public override double TimeOf(double? timing) => 0;

    protected override KeysByPeriod Record(Recording recording, double time)
    {
        Yearly known = shares.In(recording);
        Var KeyOf(int t, int sex) =>
            known
                .In(t)
                .Arrange(Steps.Count, Cohorts.Ages, (step, age) =>
                    (sex * Cohorts.Ages + age) * Steps.Count + step
                );
        Var[] BySex(int t) => [.. Enumerable.Range(0, Cohorts.Sexes).Select(sex => KeyOf(t, sex))];
        return new([.. known.Starts], [.. known.Starts.Select(BySex)]);
    }
}

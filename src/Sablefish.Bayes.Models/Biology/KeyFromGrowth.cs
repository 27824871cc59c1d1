namespace Sablefish.Bayes.Models;

/// <summary>The lengths of each age are normal about a curve of growth, any of whose values may be estimated.</summary>
/// <param name="steps">Of length.</param>
/// <param name="cohorts">The model's.</param>
/// <param name="curve">With its spread.</param>
/// <param name="sexes">The values of the curve by key: for each sex, or once for both.</param>
/// <param name="subseasons">Each has the key of its start. Null gives every time of year its own.</param>
internal sealed class KeyFromGrowth(
    LengthEdges steps,
    Cohorts cohorts,
    LengthCurve curve,
    IReadOnlyList<OrderedDictionary<string, Schedule>> sexes,
    int? subseasons
) : AgeLengthKey(steps, cohorts)
{
    private const double MidYear = 0.5;

    // A time that was computed from a month may fall just short of its subseason.
    private const double Rounding = 1e-9;

    public override IEnumerable<Parameter> Parameters =>
        sexes.SelectMany(sex => sex.Values).SelectMany(value => value.Parameters);

    public override double TimeOf(double? timing) =>
        timing is not double time ? MidYear
        : subseasons is int count ? Math.Min(Math.Floor(time * count + Rounding), count - 1) / count
        : time;

    /// <summary>By age and sex, Lorenzen's (1996) natural mortality over that of one age. It is inverse to length, taken over a year's growth.</summary>
    public Schedule RelativeMortality(int referenceAge)
    {
        Schedule OfSex(OrderedDictionary<string, Schedule> values) => new Derived(values.Values, x =>
            {
                Var P(string key) => x[values.IndexOf(key)];
                Var lead = curve.Linf(P) * (Exp(P("K")) - 1);
                Var At(double[] ages) => Log(1 + lead / curve.MeanLength(P, ages, MidYear));
                return At(Cohorts.Axis.Row(age => age)) / At([referenceAge]);
            });
        return Derived.BySex(Cohorts, [.. sexes.Select(OfSex)]);
    }

    protected override KeysByPeriod Record(Recording recording, double time)
    {
        int[] starts =
        [
            .. sexes
                .SelectMany(sex => sex.Values)
                .SelectMany(value => value.In(recording).Starts)
                .Distinct()
                .Order(),
        ];
        Var[] BySex(int t)
        {
            Var[] keys = [.. sexes.Select(values => KeyOf(key => values[key].In(recording).In(t), time))];
            return keys.Length == Cohorts.Sexes ? keys : [keys[0], keys[0]];
        }

        return new(starts, [.. starts.Select(BySex)]);
    }

    private Var KeyOf(Func<string, Var> p, double time)
    {
        double[] ages = Cohorts.Axis.Points;
        Var mean = curve.MeanLength(p, ages, time);
        Var precision = 1 / curve.Sd(p, ages, time, mean);

        // The outer steps take the tails.
        Var innerEdges = Matrices.Of(Steps.Count - 1, 1, (edge, _) => Steps.Lower[edge + 1]);
        Var below = Stack(
            new double[ages.Length],
            NormalCurve.Below((innerEdges - mean) * precision),
            Array.ConvertAll(ages, _ => 1.0)
        );
        return below.RowRange(1, Steps.Count) - below.RowRange(0, Steps.Count);
    }
}

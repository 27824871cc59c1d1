namespace Sablefish.Bayes.Models;

/// <summary>The years and the ages of a model. A year's place t counts from 0, and <see cref="Years"/> is the place after the last.</summary>
internal sealed record Frame(int FirstYear, int LastYear, Cohorts Cohorts)
{
    public int Years => LastYear - FirstYear + 1;

    /// <summary>From the first year to the one after the last.</summary>
    public int[] YearsThroughNext => [.. Enumerable.Range(FirstYear, Years + 1)];
}

/// <summary>One recording of a model at a point. Parts read their parameters from it, and add their terms of the prior to it.</summary>
internal sealed class Recording(Frame frame, ParameterSet parameters, Var point)
{
    private readonly Dictionary<string, Bounded> scalars = [];
    private readonly Dictionary<string, Var> shifts = [];
    private readonly Dictionary<object, object> recorded = new(ReferenceEqualityComparer.Instance);
    private readonly List<(string Term, Var Value)> penalties = [];
    private readonly List<Var> excesses = [];
    private readonly List<RandomProcess> processes = [];
    private readonly List<Var> otherPriors = [];

    public Frame Frame => frame;

    public ParameterSet Parameters => parameters;

    public Var Point => point;

    /// <summary>Those whose densities have been added.</summary>
    public IReadOnlyList<RandomProcess> Processes => processes;

    /// <summary>All that has been added to the prior but the parameters' own terms and the processes'.</summary>
    public Var OtherPriors => Total(otherPriors);

    /// <summary>How the yearly numbers of the point are to be read.</summary>
    public YearlyCoordinates Coordinates { get; init; } = YearlyCoordinates.OfParameters;

    /// <summary>On its natural scale: a number, or a row of them.</summary>
    public Var Value(Parameter parameter) => Constrained(parameters[parameter]).Value;

    /// <summary>As the vector holds it.</summary>
    public Var Unconstrained(Parameter parameter)
    {
        Var values = parameters.Vector.Read(point, [.. parameter.Columns]);
        return shifts.TryGetValue(parameter.Name, out Var shift) ? values - shift : values;
    }

    /// <summary>A matrix of unconstrained elements, by their columns' names. Where there is no such column, it has <paramref name="absent"/>.</summary>
    public Var Gather(int rows, int columns, Func<int, int, string> column, double absent = 0) =>
        parameters.Vector.Read(point, rows, columns, column, absent);

    /// <summary>Records a part once, however many others use it.</summary>
    public T Once<T>(object part, Func<T> record)
        where T : notnull =>
        (T)(recorded.TryGetValue(part, out object? known) ? known : recorded[part] = record());

    /// <summary>True only the first time that it is asked of a part.</summary>
    public bool IsFirstUseOf(object part) => recorded.TryAdd(part, part);

    /// <summary>Adds a negative log density that is no single parameter's own. Calibration can draw from it only if it is never below 0.</summary>
    public void AddPrior(string term, Var value)
    {
        penalties.Add((term, value));
        otherPriors.Add(value);
    }

    /// <summary>Adds the negative log density of a whole vector, with the way to draw from it.</summary>
    public void AddProcess(string term, Var value, RandomProcess process)
    {
        penalties.Add((term, value));
        processes.Add(process);
    }

    /// <summary>The posterior has no mass where this is above 0.</summary>
    public void Forbid(Var excess) => excesses.Add(excess);

    /// <summary>Says that the point holds a vector's elements plus this, so that its priors get the parameters themselves.</summary>
    public void Shift(Parameter vector, Var shift) => shifts[vector.Name] = shift;

    /// <summary>The whole prior, once every part has been recorded: each term's values, the log Jacobian, and 0 or infinity for the walls.</summary>
    public (ILookup<string, Var> Terms, Var LogJacobian, Var Walls) Close()
    {
        List<(string Term, Var Value)> terms = [];
        List<Var> jacobians = [];
        foreach (
            Parameter parameter in parameters.All.Where(each =>
                ParameterSet.IsInVector(each) && each.Indices is not []
            )
        )
        {
            Bounded own = Constrained(parameter);
            string term = parameter.Term ?? parameter.Name;
            if (parameter.Prior is { } prior and not FixedValue)
                terms.Add((term, SharedPenalty(parameter, prior, own.Value)));
            if (parameter.SoftBounds is { } soft)
                terms.Add(("soft_bounds", SharedPenalty(parameter, soft, own.Value)));
            if (parameter.PriorScale == PriorScale.Natural && parameter.Range != ParameterRange.Any)
                jacobians.Add(Sum(own.LogJacobian));
            if (parameter.PriorScale == PriorScale.Logarithm)
                jacobians.Add(Sum(own.LogJacobian - Log(own.Value)));
            if (parameter.Floor is double floor)
                Forbid(floor - own.Value);
            if (parameter.Ceiling is double ceiling)
                Forbid(own.Value - ceiling);

            foreach ((int i, string column) in parameter.Columns.Index())
            {
                if (parameters.PriorOf(column) is not { } ofElement)
                    continue;
                terms.Add((term, ofElement.Penalty(own.Value[i])));
                if (parameter.PriorScale != PriorScale.Natural && parameter.Range != ParameterRange.Any)
                    jacobians.Add(own.LogJacobian[i]);
            }
        }

        Var walls = Total(excesses.Select(excess => Select(excess, double.PositiveInfinity, 0)));
        return (
            terms.Concat(penalties).ToLookup(each => each.Term, each => each.Value),
            Total(jacobians),
            walls
        );
    }

    /// <summary>A parameter's prior, over those of its elements that have none of their own.</summary>
    private Var SharedPenalty(Parameter parameter, Prior prior, Var natural)
    {
        Var values = parameter.PriorScale switch
        {
            PriorScale.Unconstrained => Unconstrained(parameter),
            PriorScale.Logarithm => Log(natural),
            _ => natural,
        };
        int[] shared =
        [
            .. parameter
                .Columns.Index()
                .Where(each => parameters.PriorOf(each.Item) is null)
                .Select(each => each.Index),
        ];
        return shared.Length == 0
            ? 0
            : Sum(prior.Penalty(shared.Length == values.Length ? values : values.Take(shared)));
    }

    private Bounded Constrained(Parameter parameter)
    {
        if (parameter.Indices is not null)
            return parameter.Range.Constrain(Unconstrained(parameter));
        if (parameter.Prior is FixedValue known)
            return new(known.Value, 0);
        return scalars.TryGetValue(parameter.Name, out Bounded value)
            ? value
            : scalars[parameter.Name] = parameter.Range.Constrain(Unconstrained(parameter));
    }
}

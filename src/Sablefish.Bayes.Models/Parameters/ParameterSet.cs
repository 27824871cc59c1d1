using static System.FormattableString;

namespace Sablefish.Bayes.Models;

/// <summary>What a config says of parameters by name, whichever part they belong to.</summary>
internal sealed record ParameterChoices
{
    /// <summary>Columns of the vector that are held at an unconstrained value. Their prior terms still count.</summary>
    public IReadOnlyDictionary<string, double> Held { get; init; } = new Dictionary<string, double>();

    /// <summary>Priors on the natural scale, in place of the parameters' own: by a parameter's name, or an element's, as <c>rec_dev_2016</c>.</summary>
    public IReadOnlyDictionary<string, Prior> Priors { get; init; } = new Dictionary<string, Prior>();
}

/// <summary>All of a model's parameters as the config leaves them, and their places in the vector.</summary>
internal sealed class ParameterSet
{
    private readonly OrderedDictionary<string, Parameter> byName = [];
    private readonly Dictionary<string, Prior> elementPriors = [];

    /// <param name="declared">In the vector's order. One that several parts share may come more than once.</param>
    /// <param name="choices">The config's.</param>
    public ParameterSet(IEnumerable<Parameter> declared, ParameterChoices choices)
    {
        Dictionary<string, double> held = new(choices.Held);
        HashSet<string> unused = [.. choices.Priors.Keys];
        foreach (Parameter own in declared.Distinct<Parameter>(ReferenceEqualityComparer.Instance))
        {
            Parameter parameter = unused.Remove(own.Name) ? WithPrior(own, choices.Priors[own.Name]) : own;
            if (!byName.TryAdd(own.Name, parameter))
                throw new InvalidModelException($"Two parameters are named '{own.Name}': rename a fleet.");

            foreach (int index in own.Indices ?? [])
            {
                string element = Invariant($"{own.Name}_{index}");
                Prior? prior = unused.Remove(element) ? choices.Priors[element] : null;
                if ((prior ?? parameter.Prior) is FixedValue known)
                    held[own.ColumnOf(index)] = Unconstrained(own, element, known.Value);
                else if (prior is not null)
                    elementPriors[own.ColumnOf(index)] = prior;
            }
        }

        if (unused.FirstOrDefault() is string unknown)
        {
            throw new InvalidModelException(
                $"There is no parameter '{unknown}' to give a prior. The model has: {string.Join(", ", byName.Keys)}."
            );
        }

        Held = held;
        Vector = new(
            All.Where(IsInVector)
                .SelectMany(parameter =>
                    parameter.Columns.Select((column, i) => (column, parameter.StartOf(i)))
                ),
            held
        );
    }

    public IReadOnlyList<Parameter> All => byName.Values;

    public ParameterList Vector { get; }

    /// <summary>The columns that are held, with their unconstrained values.</summary>
    public IReadOnlyDictionary<string, double> Held { get; }

    /// <summary>A part's own parameter, with the prior that the config gave it.</summary>
    public Parameter this[Parameter own] => byName[own.Name];

    public static bool IsInVector(Parameter parameter) => !parameter.IsFixed || parameter.Indices is not null;

    public bool IsFree(string column) => Vector.Declares(column) && !Held.ContainsKey(column);

    /// <summary>The prior that the config gives one element of a vector, or null.</summary>
    public Prior? PriorOf(string column) => elementPriors.GetValueOrDefault(column);

    private static Parameter WithPrior(Parameter own, Prior prior)
    {
        if (prior is BetaPrior && (own.Range.Lower < 0 || own.Range.Upper > 1))
            throw new InvalidModelException(
                $"A beta prior suits only a parameter from 0 to 1, and '{own.Name}' is not one."
            );
        if (prior is LogNormalPrior or JeffreysPrior && own.Range.Lower < 0)
            throw new InvalidModelException(
                $"That prior suits only a positive parameter, and '{own.Name}' is not one."
            );
        if (prior is FixedValue known && (known.Value < own.Range.Lower || known.Value > own.Range.Upper))
            Unconstrained(own, own.Name, known.Value);

        bool keepsStart = own.Indices is not null || prior.Centre is null;
        return own with
        {
            Prior = prior,
            PriorScale = PriorScale.Natural,
            Start = keepsStart ? own.Start : null,
        };
    }

    private static double Unconstrained(Parameter parameter, string name, double natural) =>
        parameter.Range.ToUnconstrained(natural) is var value && double.IsFinite(value)
            ? value
            : throw new InvalidModelException(
                Invariant(
                    $"'{name}' cannot be fixed at {natural}: it lies between {parameter.Range.Lower} and {parameter.Range.Upper}."
                )
            );
}

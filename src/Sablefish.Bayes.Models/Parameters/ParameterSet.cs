using static System.FormattableString;

namespace Sablefish.Bayes.Models;

/// <summary>What a config says of parameters by name, whichever part they belong to.</summary>
internal sealed record ParameterChoices
{
    /// <summary>Columns of the vector that are held at an unconstrained value. Their prior terms still count.</summary>
    public IReadOnlyDictionary<string, double> Held { get; init; } = new Dictionary<string, double>();

    /// <summary>Priors on the natural scale, in place of the parameters' own: by a parameter's name, or an element's, as <c>rec_dev_2016</c>.</summary>
    public IReadOnlyDictionary<string, Prior> Priors { get; init; } = new Dictionary<string, Prior>();

    /// <summary>Where the search for the mode starts in some columns, in place of their parameters' own starts.</summary>
    public IReadOnlyDictionary<string, double> Starts { get; init; } = new Dictionary<string, double>();
}

/// <summary>One of <see cref="ParameterChoices.Priors"/> cannot be used. Whoever read it can say where it was written.</summary>
internal sealed class InvalidPriorException(string name, string message) : InvalidModelException(message)
{
    public string Name => name;

    /// <summary>The names that the model has, if this is not one of them.</summary>
    public IReadOnlyCollection<string>? Known { get; init; }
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
                string element = ElementName(own, index);
                Prior? prior = unused.Remove(element)
                    ? Suitable(own, element, choices.Priors[element])
                    : null;
                if ((prior ?? parameter.Prior) is FixedValue known)
                    held[own.ColumnOf(index)] = Unconstrained(
                        own,
                        prior is null ? own.Name : element,
                        known.Value
                    );
                else if (prior is not null)
                    elementPriors[own.ColumnOf(index)] = prior;
            }
        }

        if (unused.FirstOrDefault() is string unknown)
        {
            IEnumerable<string> elements = All.SelectMany(each =>
                (each.Indices ?? []).Select(index => ElementName(each, index))
            );
            throw new InvalidPriorException(unknown, "the model has no parameter of this name.")
            {
                Known = [.. byName.Keys, .. elements],
            };
        }

        Held = held;
        Vector = new(
            All.Where(IsInVector)
                .SelectMany(parameter =>
                    parameter.Columns.Select(
                        (column, i) =>
                            (column, choices.Starts.GetValueOrDefault(column, parameter.StartOf(i)))
                    )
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

    private static string ElementName(Parameter vector, int index) => Invariant($"{vector.Name}_{index}");

    private static Prior Suitable(Parameter own, string name, Prior prior)
    {
        (double lower, double upper) = own.Range;
        if (prior is BetaPrior && (lower < 0 || upper > 1))
            throw new InvalidPriorException(
                name,
                $"a beta prior suits only a parameter from 0 to 1, and '{name}' is not one."
            );
        if (prior is LogNormalPrior or JeffreysPrior && (own.Floor ?? lower) < 0)
            throw new InvalidPriorException(
                name,
                $"that prior suits only a positive parameter, and '{name}' is not one."
            );
        if (prior is FixedValue known && (known.Value < lower || known.Value > upper))
            throw OutOfRange(own, name, known.Value);
        return prior;
    }

    private static Parameter WithPrior(Parameter own, Prior prior)
    {
        bool keepsStart = own.Indices is not null || prior.Centre is null;
        return own with
        {
            Prior = Suitable(own, own.Name, prior),
            PriorScale = PriorScale.Natural,
            SoftBounds = null,
            Start = keepsStart ? own.Start : null,
        };
    }

    private static double Unconstrained(Parameter parameter, string name, double natural) =>
        parameter.Range.ToUnconstrained(natural) is var value && double.IsFinite(value)
            ? value
            : throw OutOfRange(parameter, name, natural);

    private static InvalidPriorException OutOfRange(Parameter parameter, string name, double value) =>
        new(
            name,
            Invariant(
                $"'{name}' cannot be fixed at {value}: it lies between {parameter.Range.Lower} and {parameter.Range.Upper}."
            )
        );
}

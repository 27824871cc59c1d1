using static System.FormattableString;

namespace Sablefish.Bayes.Models;

/// <summary>What a parameter's prior is a density of.</summary>
internal enum PriorScale
{
    /// <summary>The natural value. The objective then has the Jacobian of the parameter's range.</summary>
    Natural,

    /// <summary>The number in the vector, such as a logarithm.</summary>
    Unconstrained,

    /// <summary>The number in the vector, though it is written as a function of the natural value.</summary>
    NaturalWithoutJacobian,

    /// <summary>The logarithm of the natural value, whatever the parameter's bounds.</summary>
    Logarithm,
}

/// <summary>
/// A number, or a vector of them, that a model may estimate. From this follow its column in the draws, its Jacobian, its row in
/// the report and its term of the prior.
/// </summary>
/// <param name="Name">On its natural scale, such as <c>B0</c>. It is unique in its model.</param>
/// <param name="Meaning">In a few words, with its unit.</param>
internal sealed record Parameter(string Name, string Meaning)
{
    public ParameterRange Range { get; init; } = ParameterRange.Any;

    /// <summary>Null is flat. A <see cref="FixedValue"/> is no part of the vector. Each element of a vector has it.</summary>
    public Prior? Prior { get; init; }

    public PriorScale PriorScale { get; init; }

    /// <summary>A further prior, on the same scale, that keeps it off its bounds. It counts in a term of its own.</summary>
    public Prior? SoftBounds { get; init; }

    /// <summary>The term of the objective that its prior counts in. Null is its name.</summary>
    public string? Term { get; init; }

    /// <summary>The years or ages of a vector's elements, in rising order. Null for one number.</summary>
    public IReadOnlyList<int>? Indices { get; init; }

    /// <summary>Where the search for the mode starts, unconstrained: one value, or one for each element. Null is the prior's centre.</summary>
    public IReadOnlyList<double>? Start { get; init; }

    /// <summary>The posterior has no mass below this natural value, which is a wall within the range.</summary>
    public double? Floor { get; init; }

    /// <summary>Nor has it any above this one.</summary>
    public double? Ceiling { get; init; }

    /// <summary>1 if a larger value makes a stock that can bear more catch, and -1 if a smaller does. A lost start is moved that way.</summary>
    public int Safer { get; init; }

    /// <summary>What the prior cannot say, for the report.</summary>
    public string? Note { get; init; }

    public bool IsFixed => Prior is FixedValue;

    /// <summary>Its names in the vector, such as <c>log_B0</c> or <c>rec_dev_2016</c>.</summary>
    public IEnumerable<string> Columns => Indices?.Select(ColumnOf) ?? [Column];

    /// <summary>Of one number, or what a vector's columns start with.</summary>
    public string Column => Range.Prefix + Name;

    /// <summary>A value that is known unless the config gives it a prior.</summary>
    public static Parameter Known(string name, string meaning, ParameterRange range, double value) =>
        new(name, meaning) { Range = range, Prior = new FixedValue(value) };

    public string ColumnOf(int index) => Invariant($"{Column}_{index}");

    public double StartOf(int element)
    {
        if (Start is { } given)
            return given[given.Count == 1 ? 0 : element];
        double centre = Prior?.Centre ?? double.NaN;
        double start = PriorScale switch
        {
            PriorScale.Unconstrained => centre,
            PriorScale.Logarithm => Range.ToUnconstrained(Math.Exp(centre)),
            _ => Range.ToUnconstrained(centre),
        };
        return double.IsFinite(start) ? start : 0;
    }
}

/// <summary>A piece of a model, with the parameters that it brings.</summary>
internal interface IPart
{
    IEnumerable<Parameter> Parameters { get; }
}

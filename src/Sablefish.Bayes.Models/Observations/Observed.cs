using Sablefish.Bayes.Sampling;

namespace Sablefish.Bayes.Models;

/// <summary>One kind of data of one fleet. It predicts them from the history, and its fit scores, describes and simulates them.</summary>
/// <param name="source">Its likelihood component, such as <c>index</c>, <c>catch</c>, <c>release</c>, <c>age</c> or <c>length</c>.</param>
/// <param name="fleet">Whose data they are.</param>
internal abstract class Observed(string source, string fleet) : IPart
{
    private double weight = 1;

    public string Source => source;

    public string Fleet { get; } = fleet;

    /// <summary>What its term of the likelihood is listed under. Those of one source and label make one term.</summary>
    public string Label { get; init; } = fleet;

    /// <summary>Multiplies its term of the likelihood.</summary>
    public double Weight
    {
        get => weight;
        init => weight = value;
    }

    /// <summary>The years that have data, in rising order.</summary>
    public abstract IReadOnlyList<int> Years { get; }

    /// <summary>Which fish it sees, or null if it is of the catch.</summary>
    public virtual SamplingDesign? Sampling => null;

    public abstract IEnumerable<Parameter> Parameters { get; }

    /// <summary>Each number that is fitted, in the order in which its fit describes them.</summary>
    public abstract IEnumerable<Observation> Listed { get; }

    /// <summary>Called only if it has data.</summary>
    public abstract IRecordedFit Record(Recording recording, History history);

    /// <summary>A copy whose likelihood could have made its data, with a weight of 1. It says in words what it changes.</summary>
    public Observed Proper(ICollection<string> differences)
    {
        if (Years.Count == 0)
            return this;
        if (weight != 1)
            differences.Add("Every data weight is 1.");

        Observed copy = (Observed)MemberwiseClone();
        copy.weight = 1;
        copy.MakeProper(differences);
        return copy;
    }

    /// <summary>A copy that has observed other numbers, one for each that is <see cref="Listed"/>.</summary>
    public Observed With(IReadOnlyList<double> values)
    {
        Observed copy = (Observed)MemberwiseClone();
        copy.Replace(values);
        return copy;
    }

    /// <summary>Changes a new copy, as does <see cref="Replace"/>.</summary>
    protected virtual void MakeProper(ICollection<string> differences) => throw CannotBeSimulated();

    protected virtual void Replace(IReadOnlyList<double> values) => throw CannotBeSimulated();

    protected InvalidModelException CannotBeSimulated() =>
        new($"the {Source} likelihood of '{Label}' names no distribution that data can be simulated from.");
}

/// <summary>The recorded likelihood of some data, and what it says of each number.</summary>
internal interface IRecordedFit
{
    /// <summary>The negative log-likelihood.</summary>
    Var Value { get; }

    /// <summary>The arrays that <see cref="Describe"/> and <see cref="Simulate"/> read.</summary>
    IEnumerable<Var> Described { get; }

    /// <summary>Writes each number's expected value, sd and residual, and the log density of each value or whole sample.</summary>
    void Describe(FittedWriter writer);

    /// <summary>Draws new numbers in the same order. It is asked only of the fit of a proper likelihood.</summary>
    IEnumerable<double> Simulate(TapePlayer player, RandomStream random);
}

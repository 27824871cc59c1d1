namespace Sablefish.Bayes.Models;

/// <summary>One kind of data of one fleet. It predicts them from the history, and scores the prediction.</summary>
/// <param name="source">Its likelihood component, such as <c>index</c>, <c>catch</c>, <c>release</c>, <c>age</c> or <c>length</c>.</param>
/// <param name="fleet">Whose data they are.</param>
internal abstract class Observed(string source, string fleet) : IPart
{
    public string Source => source;

    public string Fleet { get; } = fleet;

    /// <summary>What its term of the likelihood is listed under. Those of one source and label make one term.</summary>
    public string Label { get; init; } = fleet;

    /// <summary>Multiplies its term of the likelihood.</summary>
    public double Weight { get; init; } = 1;

    /// <summary>The years that have data, in rising order.</summary>
    public abstract IReadOnlyList<int> Years { get; }

    /// <summary>Which fish it sees, or null if it is of the catch.</summary>
    public virtual SamplingDesign? Sampling => null;

    public abstract IEnumerable<Parameter> Parameters { get; }

    /// <summary>Each number that is fitted, in the order in which its fit describes them.</summary>
    public abstract IEnumerable<Observation> Listed { get; }

    /// <summary>Called only if it has data.</summary>
    public abstract IRecordedFit Record(Recording recording, History history);
}

/// <summary>The recorded likelihood of some data, and what it says of each number.</summary>
internal interface IRecordedFit
{
    /// <summary>The negative log-likelihood.</summary>
    Var Value { get; }

    /// <summary>The arrays that <see cref="Describe"/> reads.</summary>
    IEnumerable<Var> Described { get; }

    /// <summary>Writes each number's expected value, sd and residual.</summary>
    void Describe(FittedWriter writer);
}

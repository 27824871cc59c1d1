using Sablefish.Bayes.Models.Data;

namespace Sablefish.Bayes.Models;

/// <summary>A distribution for samples of ages or lengths.</summary>
internal abstract class CompositionLikelihood : IPart
{
    public virtual IEnumerable<Parameter> Parameters => [];

    /// <summary>How a residual is to be read.</summary>
    public abstract Scatter Scatter { get; }

    /// <summary>The classes of a sample that are fitted as one proportion each. Null for a sample that says nothing.</summary>
    public abstract BinnedSample? Bin(CompositionSample sample, int classes);

    /// <param name="recording">Gives its parameters.</param>
    /// <param name="samples">A series, of one fleet and sex.</param>
    /// <param name="expectedByClass">Expected numbers, on any scale.</param>
    /// <param name="place">Where in <paramref name="expectedByClass"/> a sample's first class is.</param>
    public abstract IRecordedFit Fit(
        Recording recording,
        IReadOnlyList<BinnedSample> samples,
        Var expectedByClass,
        Func<BinnedSample, int> place
    );
}

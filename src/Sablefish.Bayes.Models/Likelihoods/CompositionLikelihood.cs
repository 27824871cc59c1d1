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

    /// <summary>
    /// The likelihood that data are simulated from: this one, if its fit can simulate, or a proper one that stands for it, and then it
    /// says in words how that differs. Null refuses calibration.
    /// </summary>
    public virtual CompositionLikelihood? Proper(ICollection<string> differences) => null;

    /// <summary>The size of the sample that is simulated in place of one of this many fish.</summary>
    public virtual double CountsAs(double fish) => fish;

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

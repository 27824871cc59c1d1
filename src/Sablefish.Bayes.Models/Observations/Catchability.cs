using static System.FormattableString;

namespace Sablefish.Bayes.Models;

/// <summary>How an index's catchability q is found.</summary>
internal abstract class Catchability : IPart
{
    public virtual IEnumerable<Parameter> Parameters => [];

    /// <summary>The same with nothing concentrated out or flat, for a generative variant. Null if it has no such form.</summary>
    public virtual Catchability? Proper(ICollection<string> differences) => null;

    /// <summary>ln q, as one number or for each year observed, and the logarithms of the expected index.</summary>
    public abstract (Var LogQ, Var LogExpected) Record(
        Recording recording,
        AbundanceIndex index,
        Var logVulnerable
    );
}

/// <summary>One q, at its conditional estimate: ln q is the mean of ln(I / V), weighted by precision.</summary>
internal sealed class ConditionalCatchability : Catchability
{
    /// <summary>Whether half the harmonic mean of the stated variances is added to ln q.</summary>
    public bool IsBiasCorrected { get; init; }

    /// <summary>Of that ln q, which makes it a prior on the stock's size. Null is none.</summary>
    public NormalPrior? Prior { get; init; }

    public override Catchability Proper(ICollection<string> differences)
    {
        differences.Add("A catchability that was concentrated out is known, and is 1.");
        return new GivenCatchability(new KnownValues([1.0]));
    }

    public override (Var LogQ, Var LogExpected) Record(
        Recording recording,
        AbundanceIndex index,
        Var logVulnerable
    )
    {
        Var ratios = Log(index.Series.Values) - logVulnerable;
        Var logQ = index.Likelihood.Variances(recording) is Var each
            ? (Sum(ratios / each) + (IsBiasCorrected ? 0.5 * ratios.Length : 0)) / Sum(1 / each)
            : Sum(ratios) / ratios.Length;
        if (Prior is not null)
            recording.AddPrior("q", Prior.Penalty(logQ));
        return (logQ, logQ + logVulnerable);
    }
}

/// <summary>A q that is a parameter, fixed or estimated, and that may vary over the years.</summary>
internal sealed class GivenCatchability(Schedule q) : Catchability
{
    public Schedule Q => q;

    public override IEnumerable<Parameter> Parameters => q.Parameters;

    public override Catchability Proper(ICollection<string> differences) => this;

    /// <summary>One number, or one for each of these years.</summary>
    public Var In(Recording recording, IEnumerable<int> years) =>
        q.In(recording).In([.. years.Select(year => year - recording.Frame.FirstYear)])[..];

    public override (Var LogQ, Var LogExpected) Record(
        Recording recording,
        AbundanceIndex index,
        Var logVulnerable
    )
    {
        Var logQ = Log(In(recording, index.Years));
        return (logQ, logQ + logVulnerable);
    }
}

/// <summary>ln q is a random walk. The parameters are ln(q V), which the data fix almost directly. The map has a Jacobian of 1.</summary>
/// <param name="byYear">In the years observed.</param>
/// <param name="stepSd">Over one year.</param>
/// <param name="firstLogQ">The prior of the walk's start. Null is flat.</param>
/// <param name="isScaled">False makes ln q itself the parameter.</param>
internal sealed class WalkingCatchability(
    Parameter byYear,
    double stepSd,
    NormalPrior? firstLogQ = null,
    bool isScaled = true
) : Catchability
{
    public Parameter ByYear => byYear;

    public bool IsScaled => isScaled;

    public override IEnumerable<Parameter> Parameters => [byYear];

    public override Catchability Proper(ICollection<string> differences)
    {
        NormalPrior first = StandIns.FirstLogQ;
        differences.Add(
            Invariant($"A random walk in ln q starts from a normal about {first.Mean}, with sd {first.Sd}.")
        );
        return new WalkingCatchability(byYear, stepSd, first, isScaled);
    }

    public override (Var LogQ, Var LogExpected) Record(
        Recording recording,
        AbundanceIndex index,
        Var logVulnerable
    )
    {
        Var yearly = recording.Unconstrained(byYear);
        Var logQ = isScaled ? yearly - logVulnerable : yearly;
        new RandomWalk(stepSd, firstLogQ).AddPrior(recording, "q", byYear, logQ);
        return (logQ, isScaled ? yearly : yearly + logVulnerable);
    }
}

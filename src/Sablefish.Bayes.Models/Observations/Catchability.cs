namespace Sablefish.Bayes.Models;

/// <summary>How an index's catchability q is found.</summary>
internal abstract class Catchability : IPart
{
    public virtual IEnumerable<Parameter> Parameters => [];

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
    public override (Var LogQ, Var LogExpected) Record(
        Recording recording,
        AbundanceIndex index,
        Var logVulnerable
    )
    {
        Var ratios = Log(index.Series.Values) - logVulnerable;
        Var logQ = index.Likelihood.Variances(recording) is Var each
            ? Sum(ratios / each) / Sum(1 / each)
            : Sum(ratios) / ratios.Length;
        return (logQ, logQ + logVulnerable);
    }
}

/// <summary>A q that is a parameter, fixed or estimated, and that may vary over the years.</summary>
internal sealed class GivenCatchability(Schedule q) : Catchability
{
    public Schedule Q => q;

    public override IEnumerable<Parameter> Parameters => q.Parameters;

    public override (Var LogQ, Var LogExpected) Record(
        Recording recording,
        AbundanceIndex index,
        Var logVulnerable
    )
    {
        Var logQ = Log(q.In(recording).In([.. index.Years.Select(year => year - recording.Frame.FirstYear)]))[
            ..
        ];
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
    Prior? firstLogQ = null,
    bool isScaled = true
) : Catchability
{
    public override IEnumerable<Parameter> Parameters => [byYear];

    public override (Var LogQ, Var LogExpected) Record(
        Recording recording,
        AbundanceIndex index,
        Var logVulnerable
    )
    {
        Var yearly = recording.Unconstrained(byYear);
        Var logQ = isScaled ? yearly - logVulnerable : yearly;
        recording.AddPrior(
            "q",
            Likelihoods.RandomWalk(logQ, index.Years, stepSd) + (firstLogQ?.Penalty(logQ[0]) ?? 0)
        );
        return (logQ, isScaled ? yearly : yearly + logVulnerable);
    }
}

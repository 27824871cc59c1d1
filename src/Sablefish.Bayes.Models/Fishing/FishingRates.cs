namespace Sablefish.Bayes.Models;

/// <summary>Gives a year's F, with a column for each fishery, from its place, its rates and the numbers at its start.</summary>
internal delegate Var FishingIn(int t, YearRates rates, Var numbers);

/// <summary>How each year's F is found: estimated, or solved from the catch.</summary>
internal abstract class FishingRates : IPart
{
    public virtual IEnumerable<Parameter> Parameters => [];

    public abstract FishingIn Record(Recording recording);

    /// <summary>Whether a fishery's F follows from its landings, which are then taken as known.</summary>
    public virtual bool IsSolved(int fishery) => !Parameters.Any();

    /// <summary>Adds what can be known only once the history has been run.</summary>
    public virtual void AddPriors(Recording recording, History history) { }

    /// <summary>The same with priors that can be drawn from, for a generative variant. It says in words what it changes.</summary>
    public virtual FishingRates Proper(ICollection<string> differences) => this;
}

/// <summary>Rates that are already known, with a row for each year.</summary>
internal sealed class GivenRates(Var f) : FishingRates
{
    public override FishingIn Record(Recording recording) => (t, _, _) => f.Row(t);
}

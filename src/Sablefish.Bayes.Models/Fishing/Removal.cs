namespace Sablefish.Bayes.Models;

/// <summary>What a year's mortality does to the fish.</summary>
/// <param name="Z">Total mortality over the year.</param>
/// <param name="Survivors">At the end of the year.</param>
/// <param name="Exposed">The numbers that a rate of fishing applies to, so that catch is F times selectivity times these.</param>
internal sealed record Removed(Var Z, Var Survivors, Var Exposed);

/// <summary>How fishing and natural mortality act within a year. F has a column for each fishery, and may have several rows.</summary>
internal abstract class Removal
{
    public abstract Var Mortality(YearRates rates, Var f);

    public abstract Removed Remove(YearRates rates, Var numbers, Var f);

    /// <summary>By age and sex, how far these rates ask for more fish than can be taken. Null if they never can.</summary>
    public virtual Var? Excess(YearRates rates, Var f) => null;
}

/// <summary>Both act all through the year: Z = M + Σ F s, and catch is F s N (1 - exp(-Z)) / Z.</summary>
internal sealed class Baranov : Removal
{
    public override Var Mortality(YearRates rates, Var f) => rates.M + Multiply(f, rates.Deaths);

    public override Removed Remove(YearRates rates, Var numbers, Var f)
    {
        Var z = Mortality(rates, f);
        Var survivors = Cohorts.Survivors(numbers, z);
        return new(z, survivors, Cohorts.MeanNumbers(numbers, survivors, z));
    }
}

/// <summary>The catch is taken all at once, and natural mortality acts before and after. F is the share of selected fish that is taken.</summary>
/// <param name="maxHarvest">The largest share of one age that a year's catch can take.</param>
/// <param name="time">The fraction of the year gone. At a half, this is Pope's approximation.</param>
internal sealed class Pulse(double maxHarvest, double time = 0) : Removal
{
    /// <summary>The numbers that the catch is taken from.</summary>
    public Var Present(YearRates rates, Var numbers) =>
        time == 0 ? numbers : Cohorts.Survivors(numbers, rates.M, time);

    public override Var Mortality(YearRates rates, Var f) =>
        rates.M - Log(1 - Min(Demand(rates, f), maxHarvest));

    public override Removed Remove(YearRates rates, Var numbers, Var f)
    {
        Var demand = Demand(rates, f);
        Var survivors = numbers * (rates.NaturalSurvival * (1 - Min(demand, maxHarvest)));
        return new(
            Mortality(rates, f),
            survivors,
            Present(rates, numbers) * (maxHarvest / Max(demand, maxHarvest))
        );
    }

    public override Var? Excess(YearRates rates, Var f) => Max(Demand(rates, f) - maxHarvest, 0);

    /// <summary>The share of each age that the fisheries together would take, were there no cap.</summary>
    private static Var Demand(YearRates rates, Var f) => Multiply(f, rates.Deaths);
}

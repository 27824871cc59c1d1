namespace Sablefish.Bayes.Models;

/// <summary>The numbers of the first year: an equilibrium, times the strength of each year class that is then alive.</summary>
internal record InitialState : IPart
{
    /// <summary>By fishery, the constant F of the equilibrium, or null for none.</summary>
    public IReadOnlyList<Parameter?> F { get; init; } = [];

    /// <summary>The recruitment of the equilibrium. Null is what the curve gives there.</summary>
    public Parameter? Recruits { get; init; }

    /// <summary>Whether a fished equilibrium has the unfished stock's recruitment, whatever the curve gives there.</summary>
    public bool KeepsR0 { get; init; }

    /// <summary>What the fisheries are known to have caught each year in the equilibrium.</summary>
    public IReadOnlyList<EquilibriumCatch> Catches { get; init; } = [];

    /// <summary>By age. Null leaves the stock in equilibrium.</summary>
    public YearlyProcess? Deviations { get; init; }

    public virtual IEnumerable<Parameter> Parameters =>
        [.. F.Append(Recruits).OfType<Parameter>(), .. Deviations?.Parameters ?? []];

    /// <summary>
    /// The mortality that the parents of the first year's recruits meet before they spawn. Null keeps the recruits of
    /// <see cref="Numbers"/>, unless that year has a deviation.
    /// </summary>
    public virtual Var? MortalityOfParents(Recording recording, YearEquations year, YearRates rates) => null;

    public virtual Var Numbers(Recording recording, YearEquations year, YearRates rates)
    {
        Var numbers = F.Any(rate => rate is not null)
            ? Fished(recording, year, rates)
            : Unfished(recording, year, rates);
        if (Deviations is null)
            return numbers;

        Cohorts cohorts = recording.Frame.Cohorts;
        Var strengths = Exp(
            Deviations.Effects(recording, [.. Enumerable.Range(cohorts.FirstAge, cohorts.Ages)])
        );
        Deviations.AddPrior(recording);
        return numbers * strengths.Arrange(1, cohorts.Cells, (_, cell) => cell % cohorts.Ages);
    }

    protected Var Rates(Recording recording) =>
        Stack(F.Select(rate => rate is null ? 0 : recording.Value(rate)))[..];

    private Var Unfished(Recording recording, YearEquations year, YearRates rates) =>
        (Recruits is null ? rates.Scale.R0 : recording.Value(Recruits)) * year.Cohorts.PerRecruit(rates.M);

    private Var Fished(Recording recording, YearEquations year, YearRates rates)
    {
        Var f = Rates(recording);
        Var z = year.Removal.Mortality(rates, f);
        Var perRecruit = year.Cohorts.PerRecruit(z);
        Var recruits =
            Recruits is not null ? recording.Value(Recruits)
            : KeepsR0 ? rates.Scale.R0
            : Replacing(recording, year.Curve(rates), year.SpawningBiomass(rates, perRecruit, z));
        Var numbers = recruits * perRecruit;
        foreach (EquilibriumCatch caught in Catches)
            caught.AddPrior(recording, rates, f, year.Removal.Remove(rates, numbers, f).Exposed);
        return numbers;
    }

    private Var Replacing(Recording recording, IStockRecruit curve, Var spawningPerRecruit)
    {
        // The posterior has no mass where this F would lose the stock.
        Var recruits = curve.EquilibriumRecruits(spawningPerRecruit);
        recording.AddPrior(
            F.First(rate => rate is not null)!.Term ?? "initial_F",
            Select(recruits, 0, double.PositiveInfinity)
        );
        return recruits;
    }
}

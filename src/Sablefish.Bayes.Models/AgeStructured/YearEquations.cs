namespace Sablefish.Bayes.Models;

/// <summary>A year once it has been fished. F, landings and releases have a column for each fishery.</summary>
internal sealed record FishedYear(
    Var Numbers,
    Var F,
    Removed Removed,
    Var Landings,
    Var Releases,
    Var SpawningBiomass
);

/// <summary>The equations of one year, which the fit, the reference points and the projection share.</summary>
internal sealed class YearEquations(ModelParts parts)
{
    private readonly Dictionary<StockScale, IStockRecruit> curves = new(ReferenceEqualityComparer.Instance);

    public Cohorts Cohorts => parts.Frame.Cohorts;

    public Removal Removal => parts.Removal;

    public IStockRecruit Curve(YearRates rates) =>
        curves.TryGetValue(rates.Scale, out IStockRecruit? known)
            ? known
            : curves[rates.Scale] = parts.Recruitment.Curve(rates.Scale);

    public FishedYear Fish(YearRates rates, Var numbers, Var f)
    {
        Removed removed = Removal.Remove(rates, numbers, f);
        Var landings = f * rates.Landable(removed.Exposed);
        Var releases = f * rates.Releasable(removed.Exposed);
        return new(numbers, f, removed, landings, releases, SpawningBiomass(rates, numbers, removed.Z));
    }

    /// <summary>Next year's numbers: the survivors a year older, and the recruits shared between the sexes.</summary>
    public Var Age(Var survivors, Var recruits) => Cohorts.Age(survivors, recruits / Cohorts.Sexes);

    /// <summary>The spawning biomass at the start of a year whose recruits, being its own young, have yet to arrive.</summary>
    public Var SpawnersBeforeRecruits(YearRates rates, Var survivors) =>
        Dot(Age(survivors, 0), rates.Fecundity);

    public Var SpawningBiomass(YearRates rates, Var numbers, Var z) =>
        Dot(AtSpawning(numbers, z), rates.Fecundity);

    public Var AtSpawning(Var numbers, Var z) =>
        parts.Biology.SpawningTime is > 0 and double time ? Cohorts.Survivors(numbers, z, time) : numbers;
}

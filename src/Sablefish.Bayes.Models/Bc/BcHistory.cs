using Sablefish.Bayes.Models.Kernels;

namespace Sablefish.Bayes.Models.Bc;

/// <summary>The stock from its first state to the start of the year after the last. Every array has a row for each year.</summary>
internal sealed class BcHistory
{
    /// <param name="byYear">The equations of each year that is fished.</param>
    /// <param name="start">The numbers of the first year.</param>
    /// <param name="fishingMortality">Gives F by fishery from a year's place and its numbers.</param>
    /// <param name="recruits">Gives next year's recruits from a year's place and what the recruitment curve expects of its spawners.</param>
    public BcHistory(
        BcDynamics[] byYear,
        Var start,
        Func<int, Var, Var> fishingMortality,
        Func<int, Var, Var> recruits
    )
    {
        List<Var> numbers = [start],
            f = [],
            z = [],
            landings = [],
            releases = [];
        foreach ((int t, BcDynamics dynamics) in byYear.Index())
        {
            f.Add(fishingMortality(t, numbers[t]));
            z.Add(dynamics.TotalMortality(f[t]));
            Var survivors = FinalSurvivors = Cohorts.Survivors(numbers[t], z[t]);
            Var meanNumbers = Cohorts.MeanNumbers(numbers[t], survivors, z[t]);
            landings.Add(f[t] * dynamics.Landable(meanNumbers));
            releases.Add(f[t] * dynamics.Releasable(meanNumbers));
            numbers.Add(
                dynamics.Advance(
                    survivors,
                    recruits(t, dynamics.Recruitment.Recruits(dynamics.SpawningBiomass(numbers[t])))
                )
            );
        }

        (Numbers, F, Z, Landings, Releases) = (
            Stack(numbers),
            Stack(f),
            Stack(z),
            Stack(landings),
            Stack(releases)
        );
        SpawningBiomass = byYear[0].SpawningBiomass(Numbers);
        Recruitment =
            byYear[0].Cohorts.Sexes * Numbers.Arrange(byYear.Length + 1, 1, (t, _) => t * Numbers.Columns);
        LegalBiomass = byYear[0].LegalBiomass(Numbers.RowRange(0, byYear.Length));
        HarvestRate = RowSums(Landings) / LegalBiomass;
    }

    /// <summary>At the start of each year, and of the one after the last; so too the spawning biomass and the recruitment.</summary>
    public Var Numbers { get; }

    public Var SpawningBiomass { get; }

    public Var Recruitment { get; }

    /// <summary>At the end of the last year, before they age.</summary>
    public Var FinalSurvivors { get; }

    public Var F { get; }

    public Var Z { get; }

    /// <summary>By fishery, in kt.</summary>
    public Var Landings { get; }

    /// <summary>By fishery, in kt, dead or alive.</summary>
    public Var Releases { get; }

    public Var LegalBiomass { get; }

    /// <summary>Landings over legal biomass.</summary>
    public Var HarvestRate { get; }
}

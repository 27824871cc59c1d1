using Sablefish.Bayes.Models.Data;

namespace Sablefish.Bayes.Models;

/// <summary>What an index is proportional to.</summary>
internal enum IndexOf
{
    /// <summary>Of the fish that its fleet selects and keeps; so too the next.</summary>
    Biomass,
    Numbers,
    SpawningBiomass,

    /// <summary>Spawning biomass over B0.</summary>
    Depletion,
    Recruits,

    /// <summary>Spawning biomass times <see cref="YearClass"/>.</summary>
    Prerecruits,

    /// <summary>The exponential of the year's recruitment deviation.</summary>
    YearClass,
    LogYearClass,

    /// <summary>Its fishery's F, as effort is.</summary>
    F,
}

/// <summary>The V of an index that is not simply of the fish that one sampling design sees.</summary>
/// <param name="Of">What it measures.</param>
/// <param name="Cohorts">The model's.</param>
/// <param name="Gear">Its fleet's.</param>
/// <param name="Timings">Of each value. See <see cref="SamplingDesign"/>.</param>
internal sealed record IndexMeasure(IndexOf Of, Cohorts Cohorts, Gear Gear, IReadOnlyList<double?> Timings)
    : IPart
{
    /// <summary>Its fleet's place among the fisheries, for an index of F.</summary>
    public int Fishery { get; init; }

    public IEnumerable<Parameter> Parameters => IsOfFish ? Gear.Parameters : [];

    public bool IsOfFish => Of is IndexOf.Biomass or IndexOf.Numbers;

    /// <summary>A projected year does not keep its deviation.</summary>
    public bool IsProjected => Of is not (IndexOf.Prerecruits or IndexOf.YearClass or IndexOf.LogYearClass);

    /// <summary>A vector, for some years of the history.</summary>
    public Var Record(Recording recording, History history, IReadOnlyList<int> years)
    {
        int[] places = [.. years.Select(year => year - history.Frame.FirstYear)];
        Var Deviations() => history.Parts.Recruitment.Deviations.Values(recording, years)[..];
        return Of switch
        {
            IndexOf.SpawningBiomass => history.SpawningBiomass.Take(places),
            IndexOf.Depletion => history.SpawningBiomass.Take(places) / history.Rates.Scale.B0,
            IndexOf.Recruits => history.Recruitment.Take(places),
            IndexOf.Prerecruits => history.SpawningBiomass.Take(places) * Exp(Deviations()),
            IndexOf.YearClass => Exp(Deviations()),
            IndexOf.LogYearClass => Deviations(),
            IndexOf.F => history.OfFishery(history.F, Fishery, years),
            _ => RowSums(Landed(new(Gear, recording, history), years))[..],
        };
    }

    /// <summary>In one projected year. Null for an index of the fish, which its fleet's rates give.</summary>
    public Var? InYear(FishedYear year, YearRates rates) =>
        Of switch
        {
            IndexOf.SpawningBiomass => year.SpawningBiomass,
            IndexOf.Depletion => year.SpawningBiomass / rates.Scale.B0,
            IndexOf.Recruits => Dot(year.Numbers, Cohorts.Axis.Row(age => age == Cohorts.FirstAge ? 1 : 0)),
            IndexOf.F => year.F[Fishery],
            _ => default(Var?),
        };

    private Var Landed(FishSeen seen, IReadOnlyList<int> years)
    {
        Haul[] hauls =
        [
            .. years.Zip(Timings, (year, timing) => new Haul(year, Sex.Both, timing, CatchPart.Landed)),
        ];
        return Of == IndexOf.Numbers ? seen.AtAge(hauls)
            : Gear.WeightAtAge is null ? seen.AtAge(hauls, Gear.WeightAtLength)
            : seen.AtAge(hauls, sizeAtAge: Gear.WeightAtAge);
    }
}

namespace Sablefish.Bayes.Models;

/// <summary>The equilibria that serve as reference points, for one thread.</summary>
/// <param name="parts">The model.</param>
/// <param name="shapes">Any of its years' rates.</param>
internal sealed class ReferenceEquilibria(ModelParts parts, YearRates shapes)
{
    private readonly PerRecruit perRecruit = new(parts, shapes);

    /// <summary>Any equilibrium under some conditions, until this is next used.</summary>
    public PerRecruit Under(Conditions conditions)
    {
        perRecruit.Set(conditions);
        return perRecruit;
    }

    public Equilibrium Unfished(Conditions conditions) => Under(conditions).At(0);

    /// <summary>Always by the recruitment curve, and NaN if there is none.</summary>
    public Equilibrium Msy(Conditions conditions) =>
        parts.Recruitment.Steepness is null
            ? Equilibrium.Undefined(perRecruit.Fisheries)
            : MsySearch.Of(Under(conditions with { Recruits = null }));

    /// <summary>At this share of the unfished spawning biomass per recruit, as for F40%.</summary>
    public Equilibrium AtSpr(Conditions conditions, double share)
    {
        double unfished = Unfished(conditions).SpawningPerRecruit;
        return OrLimit(perRecruit.AtSpawningPerRecruit(share * unfished));
    }

    /// <summary>At this share of the unfished spawning biomass.</summary>
    public Equilibrium AtDepletion(Conditions conditions, double share)
    {
        double unfished = Unfished(conditions).SpawningBiomass;
        return OrLimit(perRecruit.AtSpawningBiomass(share * unfished));
    }

    /// <summary>A target that no F reaches has an infinite F, and the stock that the heaviest fishing leaves. A lost stock has nothing.</summary>
    private Equilibrium OrLimit(Equilibrium found)
    {
        for (
            double effort = FishingRate.Highest;
            double.IsNaN(found.SpawningPerRecruit) && effort > 0.1;
            effort /= 2
        )
            found = perRecruit.AsLimit(perRecruit.At(effort));
        return found with
        {
            Yield = Math.Max(found.Yield, 0),
            SpawningBiomass = Math.Max(found.SpawningBiomass, 0),
        };
    }
}

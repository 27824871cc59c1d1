using Sablefish.Bayes.Models.Kernels;

namespace Sablefish.Bayes.Models.Bc;

/// <summary>What the dynamics need of a parameter point.</summary>
/// <param name="B0">Unfished spawning biomass, in kt.</param>
/// <param name="R0">Unfished recruitment, in millions.</param>
/// <param name="Steepness">Of the recruitment curve.</param>
/// <param name="M">Natural mortality by age and sex.</param>
/// <param name="Selectivity">A row for each fleet, by age and sex: that of the last year, where it has blocks.</param>
internal sealed record BcRates(Var B0, Var R0, Var Steepness, Var M, Var Selectivity)
{
    public Var[] All => [B0, R0, Steepness, M, Selectivity];

    /// <summary>Rates that a tape's caller sets, in the order of <see cref="All"/>.</summary>
    public static BcRates AsInputs(BcLayout layout)
    {
        int cells = layout.Biology.Cohorts.Cells;
        return new(
            Var.Input(1, 1),
            Var.Input(1, 1),
            Var.Input(1, 1),
            Var.Input(1, cells),
            Var.Input(layout.Settings.Fleets.Count, cells)
        );
    }
}

/// <summary>
/// The equations of one year, which the fit, the reference points and the projection share. Numbers are in millions by
/// age and sex, and F has a column for each fishery.
/// </summary>
internal sealed class BcDynamics
{
    private readonly BcSettings settings;
    private readonly BcRates rates;
    private readonly Var fecundity,
        weight,
        legalWeight,
        deaths,
        landedWeight,
        releasedWeight;

    public BcDynamics(BcSettings settings, BcBiology biology, BcRates rates)
    {
        (this.settings, this.rates, Cohorts) = (settings, rates, biology.Cohorts);
        (fecundity, weight, legalWeight) = (biology.Fecundity, biology.Weight, biology.LegalWeight);
        Recruitment = new(rates.Steepness, rates.R0, rates.B0);

        int[] fisheries =
        [
            .. Enumerable
                .Range(0, settings.Fleets.Count)
                .Where(fleet => settings.Fleets[fleet].Kind == FleetKind.Fishery),
        ];
        Var selectivity = rates.Selectivity.TakeRows(fisheries),
            retained = biology.Retained;
        Var releaseMortality = Matrices.Of(fisheries.Length, 1, (fishery, _) =>
            settings.Fleets[fisheries[fishery]].ReleaseMortality
        );
        deaths = selectivity * (retained + releaseMortality * (1 - retained));
        landedWeight = selectivity * legalWeight;
        releasedWeight = selectivity * (weight * (1 - retained));
    }

    public Cohorts Cohorts { get; }

    public BevertonHolt Recruitment { get; }

    public Var SpawningBiomass(Var numbers) => Dot(numbers, fecundity);

    public Var LegalBiomass(Var numbers) => Dot(numbers, legalWeight);

    /// <summary>The legal biomass that each fishery selects. Of the year's mean numbers, it is landings per unit of F.</summary>
    public Var Landable(Var numbers) => Dot(numbers, landedWeight);

    /// <summary>The undersized biomass that each fishery selects, whether it survives release or not.</summary>
    public Var Releasable(Var numbers) => Dot(numbers, releasedWeight);

    public Var TotalMortality(Var f) => rates.M + Multiply(f, deaths);

    /// <summary>The numbers that a fleet's index and samples see.</summary>
    public Var Available(int fleet, Var numbers, Var z) =>
        Available(fleet, numbers, z, rates.Selectivity.Row(fleet));

    /// <summary>The same with a given selectivity, which may have a row for each year.</summary>
    public Var Available(int fleet, Var numbers, Var z, Var selectivity) =>
        Cohorts.Survivors(numbers, z, settings.Fleets[fleet].Timing) * selectivity;

    public Var Biomass(Var numbers) => Dot(numbers, weight);

    /// <summary>Next year's numbers, from this year's survivors and next year's recruits.</summary>
    public Var Advance(Var survivors, Var recruits) => Cohorts.Age(survivors, recruits / Cohorts.Sexes);
}

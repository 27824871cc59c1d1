using static System.FormattableString;

namespace Sablefish.Bayes.Models.General;

/// <summary>What is derived from each draw of the general model.</summary>
internal sealed class GeneralOutputs(GeneralSettings settings, Frame frame)
{
    public StatusNames? Status =>
        settings.Recruitment.Steepness is null
            ? null
            : new(Biomass, "Bmsy", $"{Biomass}/Bmsy", "Umsy", $"{HarvestRate}/Umsy");

    private string Biomass => Invariant($"B{frame.LastYear + 1}");

    private string HarvestRate => Invariant($"U{frame.LastYear}");

    public Outputs Choose()
    {
        bool hasMsy = settings.Recruitment.Steepness is not null;
        Outputs outputs = new Outputs()
            .Recorded("B0", "kt", model => model.LastRates.Scale.B0)
            .Recorded("R0", "millions", model => model.LastRates.Scale.R0);
        if (hasMsy)
            outputs.Recorded("h", "fraction", model => model.LastRates.Scale.Steepness);
        foreach ((int sex, VaryingParameter mortality) in settings.Biology.Mortality.Index())
            outputs.Recorded(mortality.Usual.Name, "per year", model =>
                model.LastRates.M[sex * settings.Cohorts.Ages]
            );

        outputs
            .Recorded(Biomass, "kt", model => model.History.SpawningBiomass[^1..])
            .Derived($"{Biomass}/B0", "ratio", draw => draw[Biomass] / draw["B0"])
            .Recorded(HarvestRate, "fraction", model => model.History.HarvestRate[^1..]);
        if (hasMsy)
        {
            outputs
                .AgainstMsy(Biomass, HarvestRate, "kt")
                .Probability($"{Biomass}>Bmsy", draw => draw[Biomass] - draw["Bmsy"])
                .Probability($"{HarvestRate}<Umsy", draw => draw["Umsy"] - draw[HarvestRate]);
        }

        int first = frame.FirstYear;
        int last = frame.LastYear;
        return outputs
            .Series("spawning_biomass", "kt", first, last + 1, model => model.History.SpawningBiomass)
            .Series("depletion", "ratio", first, last + 1, model =>
                model.History.SpawningBiomass / model.LastRates.Scale.B0
            )
            .Series("recruitment", "millions", first, last + 1, model => model.History.Recruitment)
            .Series("summary_biomass", "kt", first, last, model => model.History.ExploitableBiomass)
            .Series("harvest_rate", "fraction", first, last, model => model.History.HarvestRate);
    }
}

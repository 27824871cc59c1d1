using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.Bc;
using Sablefish.Bayes.Models.Data;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Fisheries;
using static System.FormattableString;

namespace Sablefish.Bayes.Storage.Bc;

/// <summary>Refuses settings that no stock has, which are in another unit, and grids that cannot represent the fish.</summary>
internal static class Plausibility
{
    private const double MostMortality = 10;
    private const double MostLogSd = 3;

    public static void Check(ConfigReader model, BcSettings settings)
    {
        if (settings.MaturityAge50 > settings.Ages)
            throw model.Error(
                "a50",
                Invariant($"it is an age in years, but is beyond the plus group of {settings.Ages}.")
            );
        CheckLogSd(model, "sigma_R", settings.SigmaR);
        if (settings.FurtherPriors.GetValueOrDefault("sigma_R") is { } sigmaR)
            CheckLogSd(model.Table("priors"), "sigma_R", sigmaR.Centre);
        CheckLogSd(model, "sigma_q", settings.SigmaQ);
        CheckLogSd(model, "tau_floor", settings.TauFloor);

        foreach (SexSettings sex in settings.Sexes)
        {
            ConfigReader table = model.Table("sexes").Table(sex.Sex.ToString().ToLowerInvariant());
            PlausibleSizes.CheckFish(table, sex.Linf, sex.WeightScale, sex.WeightPower);
            if (sex.M.Centre > MostMortality)
                throw model.Error(
                    "priors",
                    Invariant(
                        $"M is a rate per year, such as 0.2, but its prior is centred on {sex.M.Centre}."
                    )
                );
            if (sex.Sex != Sex.Male)
                PlausibleSizes.CheckPlusGroup(model, settings.Ages, sex, settings.MaturityAt);
            if (settings.LengthSums == LengthSums.Bins)
                CheckBins(model, settings, sex);
        }

        double longest = settings.Sexes.Max(sex => sex.LengthAt(settings.Ages, sds: 3));
        if (settings.SizeLimit > longest)
            throw model.Error(
                "size_limit",
                Invariant($"hardly a fish grows past {longest:F0} cm, so none could be landed. Is it in cm?")
            );
        foreach (FleetSettings fleet in settings.Fleets)
            CheckFleet(model.Table("fleets").Table(fleet.Name), fleet, longest);
    }

    /// <summary>Against all the data, since a peel may well end before the years that a config names.</summary>
    /// <exception cref="InvalidModelException">They cannot be of one stock.</exception>
    public static void Check(BcSettings settings, FisheryData data)
    {
        int first = data.Catches.Min(record => record.Year);
        int last = data.Catches.Max(record => record.Year);
        int latest = settings.IsSablefish ? last : last + 1;
        string Outside(string key, int? year) =>
            Invariant(
                $"{key} is {year}, but must be from {first + 1} to {latest}, since the catch runs from {first} to {last}."
            );
        if (settings.FirstRecruitmentYear <= first || settings.FirstRecruitmentYear > latest)
            throw new InvalidModelException(Outside("first_rec_year", settings.FirstRecruitmentYear));
        if (settings.LastRecruitmentYear > latest)
            throw new InvalidModelException(Outside("last_rec_year", settings.LastRecruitmentYear));

        PlausibleSizes.CheckStock(
            settings.B0.Centre ?? double.NaN,
            data,
            Invariant($"priors.B0 is centred on {settings.B0.Centre} kt")
        );
    }

    private static void CheckLogSd(ConfigReader table, string key, double? sd)
    {
        if (sd > MostLogSd)
            throw table.Error(
                key,
                Invariant($"it is the sd of a logarithm, such as 0.2 for 20%, and cannot be {sd}.")
            );
    }

    private static void CheckBins(ConfigReader model, BcSettings settings, SexSettings sex)
    {
        const string Remedy = "Change the bins, or write length_sums = \"fine\".";
        LengthBins bins = settings.LengthBins;
        double shortest = sex.LengthAt(1, sds: -2);
        double longest = sex.LengthAt(settings.Ages, sds: 2);
        if (shortest < bins.LowerEdge || longest > bins.UpperEdge)
        {
            throw model.Error(
                "length_bins",
                Invariant(
                    $"they run from {bins.LowerEdge} to {bins.UpperEdge} cm, but the fish from {shortest:F0} to {longest:F0}. {Remedy}"
                )
            );
        }

        // Sums at the midpoints are within 2% of the integrals up to this width.
        double widest = 2 * sex.LengthCv * sex.L1;
        if (bins.Width > widest)
            throw model.Error(
                "length_bins",
                Invariant(
                    $"bins over {widest:G3} cm wide cannot show the lengths of the youngest fish. {Remedy}"
                )
            );
        if (!bins.CanSplitAt(settings.SizeLimit))
            throw model.Error(
                "size_limit",
                $"it lies within a length bin, and a bin is landed or released whole. {Remedy}"
            );
    }

    private static void CheckFleet(ConfigReader table, FleetSettings fleet, double longest)
    {
        CheckLogSd(table, "tau_catch", fleet.CatchSd);
        CheckLogSd(table, "release_sd", fleet.ReleaseSd);
        if (fleet.ReleaseMortality > MostMortality)
            throw table.Error(
                "d",
                Invariant(
                    $"it multiplies F, as 0.2 does where 20% die, and cannot be {fleet.ReleaseMortality}."
                )
            );

        SelectivityChoice curve = fleet.Selectivity;
        IEnumerable<(Slot, Prior)> priors = curve
            .Blocks.Select(block => block.Priors ?? [])
            .Append(curve.Priors)
            .SelectMany(each => curve.Shape.Slots.Zip(each));
        foreach ((Slot slot, Prior prior) in priors)
        {
            if (slot.Measure == SlotMeasure.Position && prior.Centre > 1.5 * longest)
                throw table.Error(
                    slot.Key,
                    Invariant(
                        $"it is centred on {prior.Centre}, but hardly a fish grows past {longest:F0} cm. Is it in cm?"
                    )
                );
        }
    }
}

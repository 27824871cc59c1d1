using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.Data;
using Sablefish.Bayes.Models.General;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Fisheries;
using static System.FormattableString;

namespace Sablefish.Bayes.Storage.General;

/// <summary>Holds a config against all its data, since a peel may well end before the years that it names.</summary>
internal static class GeneralPlausibility
{
    private const double MostMortality = 5;
    private const double MostLogSd = 3;
    private const int MostTimings = 12;

    /// <summary>A parameter's fixed value, or where its search starts.</summary>
    public static double Typical(Parameter parameter) =>
        parameter.Prior is FixedValue known ? known.Value : parameter.Range.ToNatural(parameter.StartOf(0));

    /// <summary>Refuses years that define no model.</summary>
    public static void CheckYears(GeneralSettings settings, GeneralData data)
    {
        void Require(string what, int? year, int earliest, int latest)
        {
            if (year < earliest || year > latest)
            {
                throw new InvalidModelException(
                    Invariant(
                        $"{what} is {year}, but must be from {earliest} to {latest}, since the catch runs from {data.FirstYear} to {data.LastYear}."
                    )
                );
            }
        }

        // The oldest fish of the first year are the earliest year class that the model has.
        int oldest = data.FirstYear - settings.Cohorts.Ages + 1;
        Require("the last year", settings.LastYear ?? data.LastYear, data.FirstYear + 1, data.LastYear);
        Require("first_rec_year", settings.Recruitment.FirstYear, oldest, data.LastYear + 1);
        Require(
            "last_rec_year",
            settings.Recruitment.LastYear,
            settings.Recruitment.FirstYear ?? data.FirstYear,
            data.LastYear + 1
        );
        foreach (VaryingParameter parameter in settings.Varying)
        {
            string name = parameter.Usual.Name;
            foreach (ParameterBlock block in parameter.Blocks)
                Require(
                    $"the start of a block of {name}",
                    block.From,
                    data.FirstYear + (block.To is null ? 1 : 0),
                    data.LastYear
                );
            Require(
                $"the first year of the deviations of {name}",
                parameter.Deviations?.FirstYear,
                data.FirstYear,
                data.LastYear
            );
            Require(
                $"the last year of the deviations of {name}",
                parameter.Deviations?.LastYear,
                data.FirstYear,
                data.LastYear
            );
        }
    }

    /// <summary>Refuses values that are plausible only in another unit, and options that no data would meet.</summary>
    public static void Check(GeneralSettings settings, GeneralData data)
    {
        ReferenceKeys.CheckYears(settings.Reference.Basis, data);
        foreach (VaryingParameter mortality in settings.Biology.Mortality)
        {
            foreach (
                Parameter value in mortality.Blocks.Select(block => block.Value).Prepend(mortality.Usual)
            )
                RefuseAbove(value, MostMortality, "a rate per year, such as 0.2");
        }
        foreach (
            Parameter sd in settings
                .Fleets.Select(fleet => fleet.Index.ExtraSd)
                .Append(settings.Recruitment.SigmaR)
                .OfType<Parameter>()
        )
            RefuseAbove(sd, MostLogSd, "the sd of a logarithm, such as 0.2 for 20%");
        foreach (GeneralFleet fleet in settings.Fleets)
            CheckData(fleet, data.Observed);

        CheckTimings(settings, data);
        CheckYears(settings, data);
        CheckScale(new(settings, data), data);
    }

    /// <summary>Refuses a plus group at which the spawners are still growing fast, where the config gives their growth and mortality.</summary>
    public static void CheckGrowth(ConfigReader model, BiologySettings biology, int lastAge)
    {
        if (biology.Growth.Count == 0 || biology.Lengths is not null || biology.Mortality.Count == 0)
            return;

        static double[] Values(IEnumerable<VaryingParameter> parameters) =>
            [.. parameters.Select(each => Typical(each.Usual))];
        double Grown(string key) => Typical(biology.Growth[^1][key].Usual);
        double[] maturity = Values(biology.Maturity);
        FixedValue m = new(Values(biology.Mortality)[^1]);
        SexSettings females = new(
            Sex.Female,
            Linf: Grown("Linf"),
            K: Grown("K"),
            L1: Grown("L1"),
            LengthCv: 0,
            WeightScale: Grown("c1"),
            WeightPower: Grown("c2"),
            m
        );
        double Mature(int age) =>
            maturity is [double at50, double step] ? Growth.Ogive(age, at50, at50 + step) : 1;
        PlausibleSizes.CheckPlusGroup(model, lastAge, females, Mature);
    }

    private static void RefuseAbove(Parameter parameter, double most, string what)
    {
        if (Typical(parameter) > most)
            throw new InvalidModelException(
                Invariant($"{parameter.Name} is {what}, but is centred on {Typical(parameter):G4}.")
            );
    }

    private static void CheckData(GeneralFleet fleet, FisheryData data)
    {
        if (
            (fleet.Index.Q?.Usual ?? fleet.Index.ExtraSd) is { } ofIndex
            && data.Indices.All(record => record.Fleet != fleet.Name)
        )
            throw new InvalidModelException(
                $"the config has {ofIndex.Name}, but the data have no index of '{fleet.Name}'."
            );
    }

    /// <summary>Each timing has an age-length key of its own, so the dates of a long survey would give one to every year.</summary>
    private static void CheckTimings(GeneralSettings settings, GeneralData data)
    {
        if (settings.Biology.Lengths is not { Curve: not null, Subseasons: null })
            return;

        FisheryData observed = data.Observed;
        IEnumerable<SampleOrigin> origins = observed
            .Ages.Concat(observed.Lengths)
            .Select(sample => sample.Origin)
            .Concat(data.Measured.Select(record => record.Origin));
        int timings = origins
            .Select(origin => origin.Timing)
            .Concat(observed.Indices.Select(record => record.Timing))
            .OfType<Moment>()
            .Distinct()
            .Count();
        if (timings > MostTimings)
            throw new InvalidModelException(
                Invariant(
                    $"the data have {timings} different timings, and each would need its own age-length key. Write subseasons = 12 under [model.lengths]."
                )
            );
    }

    private static void CheckScale(GeneralModel model, GeneralData data)
    {
        double b0 = Replay.Value(
            model.Objective,
            model.Objective.LastRates.Scale.B0,
            model.Parameters.Vector.Start
        );
        Parameter size = model.Settings.Recruitment.Size;
        string stated =
            size.Name == "B0"
                ? Invariant($"priors.B0 is centred on {b0:G4} kt")
                : Invariant(
                    $"priors.R0 is centred on {Typical(size):G4} million fish, which with these weights in kg makes B0 {b0:G4} kt"
                );
        PlausibleSizes.CheckStock(b0, data.Observed, stated);
    }
}

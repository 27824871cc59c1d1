using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.General;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Fisheries;
using Sablefish.Bayes.Storage.Tables;

namespace Sablefish.Bayes.Storage.General;

/// <summary>Natural mortality, weight and maturity. Each is given by these keys, or else by a table of the data.</summary>
internal static class BiologyKeys
{
    private static readonly NumberKey[] OfGrowth =
    [
        ModelKeys.Linf,
        ModelKeys.K,
        ModelKeys.L1,
        new("c1", null, Interval.Positive, "weight in kg is c1 L^c2"),
        ModelKeys.C2,
    ];

    public static readonly NumberKey A50 = ModelKeys.A50 with
    {
        IsOptional = true,
        Range = Interval.Positive,
    };
    public static readonly NumberKey A95 = new(
        "a95",
        null,
        Interval.Positive,
        "age at 95% maturity; above a50"
    )
    {
        IsOptional = true,
    };
    public static readonly TableKey Growth = TableKey.OfNamed(
        "growth",
        OfGrowth,
        "both, or male and female; in place of a table of weights"
    );
    public static readonly NumberKey SpawningTime = new(
        "spawning_time",
        0,
        new(0, 1, OpenMax: true),
        "the fraction of the year gone when the fish spawn"
    );
    public static readonly IntegerOrKey SummaryAge = new(
        "summary_age",
        "auto",
        null,
        0,
        Limits.Ages,
        "harvest rates are shares of the biomass of this age and older; auto is first_age"
    );

    public static BiologySettings Read(
        ConfigReader model,
        DataFolder folder,
        Cohorts cohorts,
        int recruitmentLag
    )
    {
        ConfigReader priors = model.Table(GeneralKeys.Priors);
        int lastAge = cohorts.FirstAge + cohorts.Ages - 1;
        double spawningTime = model.Read(SpawningTime);
        if (spawningTime > 0 && recruitmentLag == 0)
            throw model.Error(
                SpawningTime.Name,
                "recruits that enter at the start of a year cannot be spawned later in it. Raise first_age and recruitment_lag to 1."
            );
        BiologySettings biology = new(
            ReadMortality(priors, cohorts),
            ReadGrowth(model, priors, cohorts),
            ReadMaturity(model, priors, lastAge),
            spawningTime,
            model.Read(SummaryAge with { Min = cohorts.FirstAge, Max = lastAge }) ?? cohorts.FirstAge
        );
        if (!folder.AsFitted)
            GeneralPlausibility.CheckGrowth(model, biology, lastAge);
        return biology;
    }

    public static IEnumerable<string> Missing(ConfigReader model, DataFolder folder)
    {
        List<string> missing = [];
        ConfigReader priors = model.Table(GeneralKeys.Priors);
        if (priors.States(Priors.MaleM) || priors.States(Priors.FemaleM))
            missing.AddRange(
                priors.States(Priors.M) ? [] : OwnStockKeys.Missing(priors, Priors.MaleM, Priors.FemaleM)
            );
        else if (!AgeTable.IsIn(folder, ValuesAtAge.Mortality))
            missing.AddRange(
                OwnStockKeys.Missing(priors, Priors.M).Select(line => $"{line}; or a table named mortality")
            );

        if (model.States(Growth))
            missing.AddRange(
                model.NamedTables(Growth).SelectMany(sex => OwnStockKeys.Missing(sex, OfGrowth))
            );
        else if (!AgeTable.IsIn(folder, ValuesAtAge.Weights))
            missing.Add(
                $"growth.both, with {string.Join(", ", OfGrowth.Select(key => key.Name))}; or a table named weights"
            );

        if (model.States(A50) || model.States(A95))
            missing.AddRange(OwnStockKeys.Missing(model, A50, A95));
        else if (
            !AgeTable.IsIn(folder, ValuesAtAge.Maturity) && !AgeTable.IsIn(folder, ValuesAtAge.Fecundity)
        )
            missing.Add(
                "a50 and a95: the ages at 50% and 95% maturity; or a table named maturity or fecundity"
            );
        return missing;
    }

    private static VaryingParameter[] ReadMortality(ConfigReader priors, Cohorts cohorts)
    {
        VaryingParameter Of(PriorKey key, string name) =>
            priors.Varying(key, new(name, key.Meaning) { Range = ParameterRange.Positive, Term = "M" });
        bool isBySex = priors.Has(Priors.MaleM) | priors.Has(Priors.FemaleM);
        if (!isBySex)
            return priors.Has(Priors.M) ? [Of(Priors.M, Priors.M.Name)] : [];
        if (cohorts.Sexes == 1)
            throw priors.Error(null, "M_m and M_f need two_sexes = true. For one sex, give M.");

        // M stands for a sex that has no prior of its own.
        VaryingParameter OfSex(PriorKey own) => Of(priors.Has(own) ? own : Priors.M, own.Name);
        if (priors.Has(Priors.M))
            Of(Priors.M, Priors.M.Name);
        return [OfSex(Priors.MaleM), OfSex(Priors.FemaleM)];
    }

    private static VaryingParameter[][] ReadGrowth(ConfigReader model, ConfigReader priors, Cohorts cohorts)
    {
        if (!model.Has(Growth))
            return [];
        ConfigReader growth = model.Table(Growth);
        string[] sexes = cohorts.Sexes == 1 || growth.Has("both") ? ["both"] : ["male", "female"];
        if (!sexes.All(growth.Has))
            throw model.Error(
                Growth.Name,
                "give growth.both, or growth.male and growth.female with two_sexes = true."
            );

        VaryingParameter[] Of(string sex)
        {
            ConfigReader table = growth.Table(sex);
            Dictionary<string, double> values = OfGrowth.ToDictionary(key => key.Name, table.Read);
            if (values["Linf"] <= values["L1"])
                throw table.Error("Linf", "it must be above L1.");
            PlausibleSizes.CheckFish(table, values["Linf"], values["c1"], values["c2"]);
            string suffix = sex == "both" ? "" : $"_{sex[0]}";
            return
            [
                .. WeightFromGrowth.Slots.Select(slot =>
                    GeneralKeys.KnownOrEstimated(priors, slot.Key + suffix, slot.Meaning, values[slot.Key])
                ),
            ];
        }

        return [.. sexes.Select(Of)];
    }

    private static VaryingParameter[] ReadMaturity(ConfigReader model, ConfigReader priors, int lastAge)
    {
        if (!model.Has(A50))
            return [];
        double at50 = model.Read(A50 with { Range = new(0, lastAge, OpenMin: true) });
        double at95 = model.Read(A95 with { Range = Interval.Above(at50) });

        // The step is the parameter, so that no prior can turn the curve round.
        return
        [
            GeneralKeys.KnownOrEstimated(priors, A50.Name, A50.Meaning, at50),
            GeneralKeys.KnownOrEstimated(
                priors,
                "maturity_step",
                "years from 50% to 95% maturity",
                at95 - at50
            ),
        ];
    }

    internal static class Priors
    {
        public static readonly PriorKey M = VaryingKeys.Of("M", "natural mortality, per year") with
        {
            IsOptional = true,
        };
        public static readonly PriorKey MaleM = M with
        {
            Name = "M_m",
            Meaning = "male natural mortality, per year",
        };
        public static readonly PriorKey FemaleM = M with
        {
            Name = "M_f",
            Meaning = "female natural mortality, per year",
        };
    }
}

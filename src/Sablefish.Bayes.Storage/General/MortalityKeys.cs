using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.General;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Tables;

namespace Sablefish.Bayes.Storage.General;

/// <summary>Natural mortality: a parameter for each sex, which may change with age, or else a table of the data.</summary>
internal static class MortalityKeys
{
    private const int MostAges = 20;

    public static readonly NumbersKey Ages = new(
        "M_ages",
        null,
        new(0, Limits.Ages),
        "M runs straight between priors M1, M2 and so on at these ages, and is level beyond them"
    )
    {
        IsOptional = true,
    };
    public static readonly IntegerKey LorenzenAge = new(
        "lorenzen_age",
        null,
        0,
        Limits.Ages,
        "priors.M is that of this age, and M is inverse to length"
    )
    {
        IsOptional = true,
    };

    public static BiologySettings Read(
        ConfigReader model,
        ConfigReader priors,
        Cohorts cohorts,
        BiologySettings biology
    )
    {
        IReadOnlyList<double> ages = model.Has(Ages) ? model.Read(Ages) : [];
        if (
            model.Has(Ages)
            && (
                ages.Count is < 2 or > MostAges
                || ages.Zip(ages.Skip(1)).Any(pair => pair.First >= pair.Second)
            )
        )
            throw model.ErrorAt(Ages, $"give from 2 to {MostAges} ages, in rising order.");

        string[] names = ages.Count == 0 ? [Priors.M.Name] : [.. ages.Select((_, i) => $"M{i + 1}")];
        bool isBySex = names.SelectMany(OfSexes).Any(priors.Has);
        if (isBySex && cohorts.Sexes == 1)
            throw priors.Error(null, "M_m and M_f need two_sexes = true. For one sex, give M.");
        VaryingParameter[][] levels =
            ages.Count > 0 || isBySex || priors.Has(Priors.M)
                ? [.. names.Select(name => ReadLevel(priors, name, isBySex))]
                : [];
        biology = biology with
        {
            Mortality =
            [
                .. Enumerable.Range(0, isBySex ? 2 : 1).SelectMany(sex => levels.Select(level => level[sex])),
            ],
            MortalityAges = ages,
        };
        if (!model.Has(LorenzenAge))
            return biology;

        return
            biology
                is {
                    Mortality.Count: > 0,
                    MortalityAges: [],
                    Lengths.Curve.Shape: GrowthShape.VonBertalanffy
                }
            ? biology with
            {
                LorenzenAge = model.Read(
                    LorenzenAge with
                    {
                        Min = cohorts.FirstAge,
                        Max = biology.Lengths.Curve.PlusGroup,
                    }
                ),
            }
            : throw model.ErrorAt(
                LorenzenAge,
                "it needs priors.M, [model.lengths] and von Bertalanffy's growth, and no M_ages."
            );
    }

    public static IEnumerable<string> Missing(ConfigReader model, DataFolder folder)
    {
        ConfigReader priors = model.Table(GeneralKeys.Priors);
        if (model.States(Ages) || priors.States(Priors.M))
            return [];
        if (priors.States(Priors.MaleOffset))
            return OwnStockKeys.Missing(priors, Priors.FemaleM);
        if (priors.States(Priors.MaleM) || priors.States(Priors.FemaleM))
            return OwnStockKeys.Missing(priors, Priors.MaleM, Priors.FemaleM);
        return AgeTable.IsIn(folder, ValuesAtAge.Mortality)
            ? []
            : OwnStockKeys.Missing(priors, Priors.M).Select(line => $"{line}; or a table named mortality");
    }

    private static string[] OfSexes(string name) => [$"{name}_m", $"{name}_f", $"{name}_m_offset"];

    /// <summary>For males and females, or once for both.</summary>
    private static VaryingParameter[] ReadLevel(ConfigReader priors, string name, bool isBySex)
    {
        VaryingParameter Of(string key, PriorKey like, string called) =>
            priors.Varying(
                like with
                {
                    Name = key,
                },
                new(called, like.Meaning) { Range = ParameterRange.Positive, Term = "M" }
            );
        VaryingParameter? shared = priors.Has(name) || !isBySex ? Of(name, Priors.M, name) : null;
        if (!isBySex)
            return [shared!];

        // The prior of both stands for a sex that has none of its own.
        VaryingParameter OfSex(string own, PriorKey like) =>
            Of(priors.Has(own) || shared is null ? own : name, like, own);
        VaryingParameter female = OfSex($"{name}_f", Priors.FemaleM);
        return
        [
            priors.Relative($"{name}_m_offset", $"{name}_m", female) ?? OfSex($"{name}_m", Priors.MaleM),
            female,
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
        public static readonly PriorKey MaleOffset = M with
        {
            Name = "M_m_offset",
            Meaning = "in place of M_m, ln of its ratio to M_f",
        };
    }
}

using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.General;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Fisheries;
using Values = System.Collections.Generic.IReadOnlyDictionary<
    string,
    Sablefish.Bayes.Models.VaryingParameter
>;

namespace Sablefish.Bayes.Storage.General;

/// <summary>The keys of one sex's growth. Each is a number, which is estimated if <c>priors</c> names it.</summary>
internal static class GrowthKeys
{
    public static readonly NumberKey Linf = ModelKeys.Linf with { IsOptional = true };
    public static readonly NumberKey L2 = Linf with
    {
        Name = "L2",
        Meaning = "in place of Linf, the length at lengths.old_age, cm",
    };
    public static readonly NumberKey K = ModelKeys.K;
    public static readonly NumberKey L1 = ModelKeys.L1 with
    {
        Meaning = "length at age 1, or at lengths.young_age, cm",
    };
    public static readonly NumberKey Cessation = Linf with
    {
        Name = LengthCurve.Cessation,
        Meaning = "the rate at which growth stops, in that curve",
    };
    public static readonly NumberKey SpreadYoung = Linf with
    {
        Name = LengthCurve.SpreadYoung,
        Meaning = "the CV or sd of the lengths of young fish",
    };
    public static readonly NumberKey SpreadOld = Linf with
    {
        Name = LengthCurve.SpreadOld,
        Meaning = "the CV or sd of the lengths of old fish",
    };
    public static readonly NumberKey C1 = new("c1", null, Interval.Positive, "weight in kg is c1 L^c2");
    public static readonly NumberKey C2 = ModelKeys.C2;

    /// <summary>Those that a curve needs. Null is von Bertalanffy's, in a model that knows no lengths.</summary>
    public static NumberKey[] Of(LengthCurve? curve)
    {
        if (curve is null)
            return [Linf, K, L1, C1, C2];

        // A CV of 1 is a percentage or an sd.
        Interval spreads = curve.SpreadIsCv ? Interval.Between(0, 1) : Interval.Positive;
        NumberKey[] ofShape = curve.Shape == GrowthShape.Cessation ? [Cessation] : [];
        return
        [
            curve.OldLength == L2.Name ? L2 : Linf,
            K,
            L1,
            .. ofShape,
            SpreadYoung with
            {
                Range = spreads,
            },
            SpreadOld with
            {
                Range = spreads,
            },
            C1,
            C2,
        ];
    }

    /// <summary>For each sex, males first, or once for both.</summary>
    public static Values[] Read(
        ConfigReader model,
        ConfigReader priors,
        Cohorts cohorts,
        LengthSettings? lengths
    )
    {
        ConfigReader growth = model.Table(BiologyKeys.Growth);
        bool isShared = cohorts.Sexes == 1 || growth.Has("both");
        if (isShared ? !growth.Has("both") : !growth.Has("male") || !growth.Has("female"))
            throw model.ErrorAt(
                BiologyKeys.Growth,
                "give growth.both, or growth.male and growth.female with two_sexes = true."
            );
        if (isShared)
            return [OfSex(growth.Table("both"), priors, "", lengths, females: null)];

        Values females = OfSex(growth.Table("female"), priors, "_f", lengths, females: null);
        return [OfSex(growth.Table("male"), priors, "_m", lengths, females), females];
    }

    private static OrderedDictionary<string, VaryingParameter> OfSex(
        ConfigReader table,
        ConfigReader priors,
        string suffix,
        LengthSettings? lengths,
        Values? females
    )
    {
        NumberKey[] keys = Of(lengths?.Curve);
        Dictionary<string, double> numbers = keys.ToDictionary(key => key.Name, table.Read);
        double longest = numbers[keys[0].Name];
        if (longest <= numbers[L1.Name])
            throw table.ErrorAt(keys[0], "it must be above L1.");
        PlausibleSizes.CheckFish(table, longest, numbers[C1.Name], numbers[C2.Name]);
        if (lengths is not null)
            CheckReach(table, keys[0], numbers, lengths);

        OrderedDictionary<string, VaryingParameter> values = [];
        foreach (NumberKey key in keys)
        {
            string name = key.Name + suffix;
            VaryingParameter? ofYoung =
                key.Name == SpreadOld.Name
                    ? priors.Relative($"spread_change{suffix}", name, values[SpreadYoung.Name])
                    : null;
            VaryingParameter? ofFemales =
                ofYoung is null && females is not null
                    ? priors.Relative($"{name}_offset", name, females[key.Name])
                    : null;
            values[key.Name] = ofYoung
                ?? ofFemales
                ?? GeneralKeys.KnownOrEstimated(priors, name, key.Meaning, numbers[key.Name]);
            if (
                lengths is not null
                && values[key.Name].Deviations is not null
                && key.Name is not ("c1" or "c2")
            )
                throw priors.Error(
                    values[key.Name].Usual.Name,
                    "a model with lengths would need an age-length key for every year. Give it blocks in place of deviations."
                );
        }
        return values;
    }

    /// <summary>Longer fish would all weigh the same as those of the last step.</summary>
    private static void CheckReach(
        ConfigReader table,
        NumberKey oldLength,
        Dictionary<string, double> numbers,
        LengthSettings lengths
    )
    {
        double oldest = lengths.Curve!.OldestLength(numbers);
        double end = lengths.Steps.Lower[^1];
        if (oldest > end)
            throw table.ErrorAt(
                oldLength,
                $"the plus group's mean length is {Spelling.Number(Math.Round(oldest))} cm, but the model's last step of length starts at {Spelling.Number(end)}. Add longer ones."
            );
    }
}

using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.General;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Tables;

namespace Sablefish.Bayes.Storage.General;

/// <summary>Which females spawn, by age or by length, and what each adds to the spawning biomass. A table of the data may say so instead.</summary>
internal static class MaturityKeys
{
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
    public static readonly NumberKey L50 = A95 with
    {
        Name = "l50",
        Meaning = "in place of those, the length at 50% maturity, cm",
    };
    public static readonly NumberKey Slope = A95 with
    {
        Name = "maturity_slope",
        Meaning = "the rise in the logit of maturity for each cm",
    };
    public static readonly NumbersKey AtLength = new(
        "maturity_at_length",
        null,
        Interval.Unit,
        "or the share mature in each of the model's steps of length"
    )
    {
        IsOptional = true,
    };
    public static readonly IntegerKey FirstMatureAge = new(
        "first_mature_age",
        null,
        0,
        Limits.Ages,
        "younger fish do not spawn, whatever their maturity"
    )
    {
        IsOptional = true,
    };
    public static readonly ChoiceKey<EggsBy> Eggs = new(
        "eggs",
        EggsBy.Weight,
        "what a mature female counts as: W, W (a + b W), a L^b or a W^b"
    );
    public static readonly NumberKey EggsA = new("eggs_a", null, Interval.NonNegative, "that a")
    {
        IsOptional = true,
    };
    public static readonly NumberKey EggsB = new("eggs_b", null, new(0, 20), "that b") { IsOptional = true };

    public static BiologySettings Read(
        ConfigReader model,
        ConfigReader priors,
        int lastAge,
        BiologySettings biology
    )
    {
        Key[] chosen = [.. new Key[] { A50, L50, AtLength }.Where(model.Has)];
        if (chosen is [var first, var second, ..])
            throw model.ErrorAt(second, $"maturity is also given by {first.Name}. Keep one.");
        if (biology.Lengths is null && chosen is [var byLength] && byLength != A50)
            throw model.ErrorAt(byLength, BiologyKeys.NeedsLengths);

        IReadOnlyList<double> shares = model.Has(AtLength) ? model.Read(AtLength) : [];
        if (model.Has(AtLength) && (shares.Count != biology.Lengths!.Steps.Count || shares.Sum() == 0))
            throw model.ErrorAt(
                AtLength,
                $"give a share for each of the {biology.Lengths.Steps.Count} steps of length, and not 0 for all."
            );

        VaryingParameter Value(NumberKey key) =>
            GeneralKeys.KnownOrEstimated(priors, key.Name, key.Meaning, model.Read(key));
        return biology with
        {
            Maturity = model.Has(A50) ? ReadByAge(model, priors, lastAge) : [],
            MaturityByLength = model.Has(L50)
                ?
                [
                    Value(L50 with { Range = new(0, biology.Lengths!.Steps.Lower[^1], OpenMin: true) }),
                    Value(Slope),
                ]
                : [],
            MaturityAtLength = shares,
            FirstMatureAge = model.Has(FirstMatureAge)
                ? model.Read(FirstMatureAge with { Max = lastAge })
                : 0,
            Eggs = model.Has(Eggs) ? ReadEggs(model, biology) : biology.Eggs,
        };
    }

    public static IEnumerable<string> Missing(ConfigReader model, DataFolder folder)
    {
        if (model.States(A50) || model.States(A95))
            return OwnStockKeys.Missing(model, A50, A95);
        if (model.States(L50) || model.States(Slope))
            return OwnStockKeys.Missing(model, L50, Slope);
        return
            model.States(AtLength)
            || AgeTable.IsIn(folder, ValuesAtAge.Maturity)
            || AgeTable.IsIn(folder, ValuesAtAge.Fecundity)
            ? []
            : ["a50 and a95: the ages at 50% and 95% maturity; or a table named maturity or fecundity"];
    }

    private static VaryingParameter[] ReadByAge(ConfigReader model, ConfigReader priors, int lastAge)
    {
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

    private static Eggs ReadEggs(ConfigReader model, BiologySettings biology)
    {
        EggsBy by = model.Read(Eggs);
        model.ExcuseInherited([EggsA.Name, EggsB.Name]);
        if (by == EggsBy.Weight)
            return biology.Eggs;
        return biology is { Lengths: not null, WeighsByGrowth: true }
            ? new(by, model.Read(EggsA), model.Read(EggsB))
            : throw model.ErrorAt(
                Eggs,
                "it needs [model.lengths], and weights that follow from growth. Or give a table named fecundity."
            );
    }
}

using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.Bc2009;
using Sablefish.Bayes.Storage.Bc;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Tables;

namespace Sablefish.Bayes.Storage.Bc2009;

/// <summary>The schema of <c>[model]</c> in the <c>bc-2009</c> family.</summary>
internal static class Bc2009Keys
{
    private static readonly PaperDefaults Paper = new(
        StockIdentity.Sablefish,
        ["trap", "foreign_longline", "longline", "trawl"]
    );

    private static readonly (string Key, string Meaning)[] OfStock =
    [
        ("ages", "the plus group"),
        ("first_sampled_age", "the youngest age of the samples that is fitted"),
        ("M", "natural mortality, per year"),
        ("Linf", "asymptotic length, cm"),
        ("K", "growth rate, per year"),
        ("L1", "length at age 1, cm"),
        ("log_c1", "weight in tonnes is exp(log_c1) L^c2, with L in mm"),
        ("c2", "the power of length in weight"),
        ("a50", "age at 50% maturity"),
        ("maturity_power", "maturity is 1 / (1 + (a50 / age)^this)"),
        ("sigma_R", "sd of ln recruitment"),
    ];

    public static Bc2009Settings Read(ConfigReader model, DataFolder folder)
    {
        var usual = new Bc2009Settings(ReadFleets(model));
        Paper.Demand(
            model,
            folder,
            [
                .. OfStock.SelectMany(each => OwnStockKeys.Missing(model, "", each.Key, each.Meaning)),
                .. OwnStockKeys.Missing(
                    model.Table("priors"),
                    "priors.",
                    "h",
                    "steepness, fixed or with a prior"
                ),
            ]
        );
        List<string> names = [.. usual.Fleets.Select(fleet => fleet.Name)];
        int ages = model.Integer("ages", usual.Ages, 3, Limits.Ages, "the plus group; ages start at 1");
        double length1 = model.Number("L1", usual.L1, Interval.Positive, "length at age 1, cm");
        ConfigReader priors = model.Table("priors");
        foreach (string key in (string[])["B0", "h"])
            model.Hint(
                key,
                $"Write it as priors.{key} = {{ kind = \"fixed\", value = ... }}, or give another kind of prior."
            );
        return usual with
        {
            Ages = ages,
            L1 = length1,
            Linf = model.Number("Linf", usual.Linf, Interval.Above(length1), "asymptotic length, cm"),
            K = model.Number("K", usual.K, Interval.Positive, "growth rate, per year"),
            LogWeightScale = model.Number(
                "log_c1",
                usual.LogWeightScale,
                new(-100, 0),
                "weight in tonnes is exp(log_c1) L^c2, with L in mm"
            ),
            WeightPower = model.Number(
                "c2",
                usual.WeightPower,
                new(0, 10, OpenMin: true),
                "the power of length in weight"
            ),
            MaturityAge50 = model.Number(
                "a50",
                usual.MaturityAge50,
                Interval.Positive,
                "age at 50% maturity"
            ),
            MaturityPower = model.Number(
                "maturity_power",
                usual.MaturityPower,
                new(0, 100, OpenMin: true),
                "maturity is 1 / (1 + (a50 / age)^this)"
            ),
            M = model.Number("M", usual.M, new(0, 5, OpenMin: true), "natural mortality, per year"),
            SigmaR = model.Number("sigma_R", usual.SigmaR, new(0, 5, OpenMin: true), "sd of ln recruitment"),
            Autocorrelation = model.Number(
                "gamma",
                usual.Autocorrelation,
                Interval.Between(-1, 1),
                "autocorrelation of ln recruitment, in the fit and the projection"
            ),
            CatchSplit = model.Choice<CatchSplit>(
                "removal",
                usual.CatchSplit,
                "by_numbers divides the catch's weight among ages by their numbers, as the paper prints it"
            ),
            MaxHarvest = model.Number(
                "max_harvest",
                usual.MaxHarvest,
                Interval.Between(0, 1),
                "the most of one age that a year's catch can take"
            ),
            FirstSampledAge = model.Integer(
                "first_sampled_age",
                usual.FirstSampledAge,
                1,
                ages - 1,
                "younger fish are left out of the age samples"
            ),
            AgeWeight = model.Number(
                "age_weight",
                usual.AgeWeight,
                Interval.NonNegative,
                "multiplies the likelihood of the ages"
            ),
            ReferenceFleet = names.IndexOf(
                model.NameAmong(
                    "reference_fleet",
                    names[0],
                    names,
                    "harvest rates are shares of its vulnerable biomass; without it, the first fleet"
                )
            ),
            PerfectRate = model.NumberOr(
                "perfect_rate",
                "Umsy",
                usual.PerfectRate,
                Interval.Unit,
                "the harvest rate that perfect information takes for Umsy"
            ),
            LastYear = model.IntegerOr(
                "last_year",
                "auto",
                null,
                Limits.EarliestYear,
                Limits.LatestYear,
                "later data are dropped; auto is the last year of the catch"
            ),
            Depletion = model.Has("depletion")
                ? ReadDepletion(model.KindTable("depletion", "holds B/B0 of one year near a value"))
                : null,
            B0 = priors.Prior("B0", usual.B0, Interval.Positive, "unfished spawning biomass, t"),
            Steepness = priors.Prior("h", usual.Steepness, new(0.2, 1, OpenMin: true), "steepness"),
            Choices = new() { Held = model.FixedParameters() },
        };
    }

    private static DepletionTarget ReadDepletion(ConfigReader table) =>
        new(
            table.Integer("year", null, Limits.EarliestYear, Limits.LatestYear, "the year held"),
            table.Number("value", null, Interval.Positive, "spawning biomass over B0"),
            table.Number("sd", 0.01, Interval.Positive, "sd of the logarithm of that ratio")
        );

    private static Bc2009Fleet[] ReadFleets(ConfigReader model)
    {
        IReadOnlyList<ConfigReader> tables = model.NamedTables("fleets");
        if (tables.Count == 0 || tables.Count > Limits.Fleets)
            throw model.Error(
                "fleets",
                $"give from 1 to {Limits.Fleets} fleets. `sablefish init DIR --from bc-2009` shows how."
            );
        Bc2009Fleet[] fleets = [.. tables.Select(ReadFleet)];
        return fleets.DistinctBy(fleet => fleet.Allocation is null).Count() == 1
            ? fleets
            : throw model.Error(
                "fleets",
                "give every fleet an allocation, or none. Shares and last year's tonnes cannot be mixed."
            );
    }

    private static Bc2009Fleet ReadFleet(ConfigReader table)
    {
        ConfigReader curve = table.KindTable(
            "selectivity",
            "logistic(b2 (L - b1)) (1 - logistic(b4 (L - b1 - b3))), scaled to a peak of 1"
        );
        SelectivityShape shape = LogisticDome.Shape;
        Prior[] dome =
        [
            .. shape.Slots.Select(slot => new FixedValue(
                curve.Number(
                    slot.Key,
                    null,
                    slot.Range == ParameterRange.Any ? Interval.Any : Interval.NonNegative,
                    slot.Meaning
                )
            )),
        ];
        var fleet = new Bc2009Fleet(
            table.Name,
            shape,
            dome,
            table.Number("size_limit", 0, Interval.NonNegative, "it takes no smaller fish, cm")
        )
        {
            Power = table.NumberOr(
                "power",
                "estimated",
                1,
                new(0, Bc2009Fleet.HighestPower, OpenMin: true),
                "the power of biomass in its index"
            ),
            AbsoluteIndex =
                table.Word(
                    "index",
                    "relative",
                    ["relative", "absolute"],
                    "an absolute index is biomass in tonnes"
                ) == "absolute",
            Allocation = table.NumberOr(
                "allocation",
                "last_year",
                null,
                Interval.NonNegative,
                "its share of future catch; give all fleets one, or none"
            ),
        };
        return fleet is { AbsoluteIndex: true, Power: not 1 }
            ? throw table.Error("power", "an absolute index is biomass itself, so its power is 1.")
            : fleet;
    }
}

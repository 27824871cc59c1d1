using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.General;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Tables;

namespace Sablefish.Bayes.Storage.General;

/// <summary>Natural mortality, length, weight and maturity. Each is given by these keys, or else by a table of the data.</summary>
internal static class BiologyKeys
{
    public const string NeedsLengths = "the model knows no lengths. Give [model.lengths].";

    public static readonly IEnumerable<Key> OfMaturity = Key.In(typeof(MaturityKeys));
    public static readonly IEnumerable<Key> OfMortality = Key.In(typeof(MortalityKeys));
    public static readonly TableKey Growth = TableKey.OfNamed(
        "growth",
        Key.In(typeof(GrowthKeys)),
        "both, or male and female; in place of a table of weights"
    );
    public static readonly TableKey Lengths = new(
        "lengths",
        Key.In(typeof(LengthKeys)),
        "for a model whose fish have lengths"
    )
    {
        IsOptional = true,
    };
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
    public static readonly NumberKey FemaleShare = new(
        "female_share",
        null,
        Interval.Between(0, 1),
        "of the recruits, a half unless it is given; in a model of one sex it multiplies spawning biomass"
    )
    {
        IsOptional = true,
    };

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

        LengthSettings? lengths = model.Has(Lengths)
            ? LengthKeys.Read(model.Table(Lengths), cohorts.FirstAge, lastAge, model.Has(Growth))
            : null;
        BiologySettings biology = new(
            Mortality: [],
            model.Has(Growth) ? GrowthKeys.Read(model, priors, cohorts, lengths) : [],
            Maturity: [],
            spawningTime,
            model.Read(SummaryAge with { Min = cohorts.FirstAge, Max = lastAge }) ?? cohorts.FirstAge
        )
        {
            Lengths = lengths,
            SpawningShare = cohorts.Sexes == 1 && model.Has(FemaleShare) ? model.Read(FemaleShare) : 1,
        };
        biology = MortalityKeys.Read(model, priors, cohorts, biology);
        biology = MaturityKeys.Read(model, priors, lastAge, biology);
        if (!folder.AsFitted)
            GeneralPlausibility.CheckGrowth(model, biology, lastAge);
        return biology;
    }

    public static IEnumerable<string> Missing(ConfigReader model, DataFolder folder) =>
        [
            .. MortalityKeys.Missing(model, folder),
            .. MissingSizes(model, folder),
            .. MaturityKeys.Missing(model, folder),
        ];

    /// <summary>The parameter that is ln of the ratio of a value to another, or null if <c>priors</c> does not have it.</summary>
    /// <param name="priors">The table.</param>
    /// <param name="key">Its key there.</param>
    /// <param name="replaced">The key of the value itself.</param>
    /// <param name="other">What it is relative to.</param>
    public static VaryingParameter? Relative(
        this ConfigReader priors,
        string key,
        string replaced,
        VaryingParameter other
    )
    {
        if (!priors.Has(key))
            return null;
        if (priors.Keys.Contains(replaced))
            throw priors.Error(key, $"{replaced} has a prior too. Keep one.");
        string meaning =
            $"ln of {replaced} over {other.Usual.Name.Replace("_offset", "", StringComparison.Ordinal)}";
        return priors.Varying(VaryingKeys.Of(key, meaning), new(key, meaning)) with { RelativeTo = other };
    }

    private static List<string> MissingSizes(ConfigReader model, DataFolder folder)
    {
        ConfigReader? lengths = model.States(Lengths) ? model.Table(Lengths) : null;
        List<string> missing = lengths is null ? [] : [.. LengthKeys.Missing(lengths)];
        bool hasWeights = AgeTable.IsIn(folder, ValuesAtAge.Weights);
        if (!model.States(Growth))
        {
            string keys = string.Join(", ", GrowthKeys.Of(null).Select(key => key.Name));
            if (!hasWeights)
                missing.Add($"growth.both, with {keys}; or a table named weights");
            if (lengths is not null && !KeyTable.IsIn(folder))
                missing.Add(
                    $"growth.both, with {keys}, spread_young and spread_old; or a table named age_length_key"
                );
            return missing;
        }

        // The other keys of the lengths decide which values a curve needs.
        LengthSettings? chosen =
            lengths is null || missing.Count > 0
                ? null
                : LengthKeys.Read(lengths, Limits.Ages, Limits.Ages, hasGrowth: true);
        missing.AddRange(
            model
                .NamedTables(Growth)
                .SelectMany(sex => OwnStockKeys.Missing(sex, GrowthKeys.Of(chosen?.Curve)))
        );
        if (chosen is { WeighsByTable: true } && !hasWeights)
            missing.Add("a table named weights, since lengths.weights is \"table\"");
        return missing;
    }
}

using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.General;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Tables;

namespace Sablefish.Bayes.Storage.General;

/// <summary>The keys of <c>[model]</c> in the <c>age_structured</c> family.</summary>
internal static class GeneralKeys
{
    /// <summary>A larger sd of a logarithm is a percentage.</summary>
    public static readonly Interval LogSds = new(0, 3, OpenMin: true);

    public static readonly IntegerKey FirstAge = new(
        "first_age",
        null,
        0,
        Limits.Ages,
        "the age of the recruits"
    );
    public static readonly IntegerKey Ages = ModelKeys.Ages;
    public static readonly FlagKey TwoSexes = new(
        "two_sexes",
        false,
        "count males and females apart; only females are then spawners"
    );
    public static readonly IntegerOrKey LastYear = ModelKeys.LastYear;
    public static readonly IntegersKey AgeBins = new(
        "age_bins",
        null,
        0,
        Limits.Ages,
        "the youngest age of each class of the samples, the first of which also takes all younger fish; else each age is a class"
    )
    {
        IsOptional = true,
    };
    public static readonly IEnumerable<Key> OfBiology = Key.In(typeof(BiologyKeys));
    public static readonly IEnumerable<Key> OfRecruitment = Key.In(typeof(RecruitmentKeys));
    public static readonly IEnumerable<Key> OfFishing = Key.In(typeof(FishingKeys));
    public static readonly NumberKey PriorWeight = new(
        "prior_weight",
        1,
        Interval.NonNegative,
        "multiplies each parameter's own prior"
    );
    public static readonly NumberKey DeviationWeight = new(
        "deviation_weight",
        1,
        Interval.Positive,
        "multiplies the prior of their yearly deviations"
    );
    public static readonly NumberKey Constant = new(
        "objective_constant",
        0,
        Interval.Any,
        "added to the objective, to compare it with another program's"
    );
    public static readonly TableKey Priors = new(
        "priors",
        [
            .. Key.In(typeof(RecruitmentKeys.Priors)),
            .. Key.In(typeof(MortalityKeys.Priors)),
            PartKeys.AnyPrior with
            {
                Form = VaryingKeys.Form,
            },
        ]
    );
    public static readonly TableKey Fleets = TableKey.OfNamed("fleets", Key.In(typeof(GeneralFleetKeys)));
    public static readonly IEnumerable<Key> OfReference = ReferenceKeys.Tables;
    public static readonly TableKey Fixed = ModelKeys.Fixed;

    public static GeneralSettings Read(ConfigReader model, DataFolder folder, ICollection<string> warnings)
    {
        Demand(model, folder);
        int firstAge = model.Read(FirstAge);
        int lastAge = model.Read(Ages with { Min = firstAge + 2 });
        Cohorts cohorts = new(
            lastAge - firstAge + 1,
            model.Read(TwoSexes) ? 2 : 1,
            firstAge,
            model.Has(BiologyKeys.FemaleShare) ? model.Read(BiologyKeys.FemaleShare) : 0.5
        );
        RecruitmentSettings recruitment = RecruitmentKeys.Read(model, firstAge, warnings);
        BiologySettings biology = BiologyKeys.Read(model, folder, cohorts, recruitment.Lag);
        double Given(NumberKey key) => model.Has(key) ? model.Read(key) : key.Default!.Value;
        return new()
        {
            Cohorts = cohorts,
            LastYear = model.Read(LastYear),
            Recruitment = recruitment,
            Biology = biology,
            AgeBins = model.Has(AgeBins) ? ReadAgeBins(model, firstAge, lastAge) : null,
            PriorWeights = new(Given(PriorWeight), Given(DeviationWeight), Given(Constant)),
            Fishing = FishingKeys.Read(model),
            Fleets = GeneralFleetKeys.Read(model, cohorts, biology.Lengths),
            Reference = ReferenceKeys.Read(model, cohorts),
            Choices = new() { Held = model.FixedParameters(), Priors = model.Table(Priors).FurtherPriors() },
        };
    }

    /// <summary>A value that is known, unless <c>priors</c> has a parameter of its name. That one may vary over the years.</summary>
    public static VaryingParameter KnownOrEstimated(
        ConfigReader priors,
        string name,
        string meaning,
        double value
    )
    {
        Parameter bare = new(name, meaning) { Range = ParameterRange.Positive };
        return priors.Has(name)
            ? priors.Varying(VaryingKeys.Of(name, meaning), bare)
            : new(bare with { Prior = new FixedValue(value) });
    }

    private static IReadOnlyList<int> ReadAgeBins(ConfigReader model, int firstAge, int lastAge) =>
        model.Read(AgeBins) is [_, int second, ..] ages
        && second > firstAge
        && ages[^1] <= lastAge
        && ages.Zip(ages.Skip(1)).All(pair => pair.First < pair.Second)
            ? ages
            : throw model.ErrorAt(
                AgeBins,
                "give two or more ages in rising order, so that each class holds some age of the model."
            );

    /// <summary>Asks in one message for all that describes a stock and is not given.</summary>
    private static void Demand(ConfigReader model, DataFolder folder)
    {
        string[] missing =
        [
            .. OwnStockKeys.Missing(model, FirstAge, Ages),
            .. BiologyKeys.Missing(model, folder),
            .. RecruitmentKeys.Missing(model),
            .. GeneralFleetKeys.Missing(model),
        ];
        if (missing.Length > 0)
            throw model.Error(
                null,
                $"this stock needs its own values of:{string.Concat(missing.Select(line => $"\n  {line}"))}"
            );
    }
}

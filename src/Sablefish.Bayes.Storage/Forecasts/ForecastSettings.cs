using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Storage.Forecasts;

/// <summary>What one fishery is known to take in a year after the data.</summary>
/// <param name="Year">Of the catch.</param>
/// <param name="Fleet">As in the data.</param>
/// <param name="Tonnes">Its weight.</param>
/// <param name="IsDead">Whether that counts the released fish that die.</param>
/// <param name="Origin">Where the config states it.</param>
internal sealed record KnownCatch(int Year, string Fleet, double Tonnes, bool IsDead, Origin Origin);

/// <summary>The keys of <c>[advice]</c> that shape a forecast from the posterior.</summary>
internal sealed record ForecastSettings
{
    private const int MostYears = 50;
    private const int MostOptions = 20;

    private static readonly IntegerKey YearsKey = new(
        "years",
        null,
        1,
        MostYears,
        "the years of a forecast from the posterior"
    )
    {
        IsOptional = true,
        DefaultNote = "those of known_catches, and two more",
    };
    private static readonly TableListKey KnownKey = new(
        "known_catches",
        Key.In(typeof(CatchKeys)),
        "catches that are settled already, in years after the data"
    );
    private static readonly NumbersKey OptionsKey = new(
        "options_t",
        null,
        Interval.NonNegative,
        "the yearly catches that the decision table sets beside the advice, t"
    )
    {
        IsOptional = true,
        DefaultNote = "none, the last landings, and half and one and a half times the advice",
    };

    /// <summary>Null is the years of the known catches, and two more.</summary>
    public int? Years { get; init; }

    public IReadOnlyList<KnownCatch> Known { get; init; } = [];

    /// <summary>In tonnes. Null is the usual ones.</summary>
    public IReadOnlyList<double>? Options { get; init; }

    public static ForecastSettings Read(ConfigReader advice)
    {
        KnownCatch[] known = advice.Has(KnownKey) ? [.. advice.Read(KnownKey).Select(ReadCatch)] : [];
        foreach (
            KnownCatch again in known
                .GroupBy(each => (each.Year, each.Fleet))
                .SelectMany(same => same.Skip(1))
        )
            throw again.Origin.Error(
                $"advice.known_catches: {Spelling.Quote(again.Fleet)} has that year twice."
            );
        IReadOnlyList<double>? options = advice.Has(OptionsKey) ? advice.Read(OptionsKey) : null;
        if (options?.Count > MostOptions)
            throw advice.ErrorAt(OptionsKey, $"there may be at most {MostOptions}.");
        return new()
        {
            Years = advice.Has(YearsKey) ? advice.Read(YearsKey) : null,
            Known = known,
            Options = options,
        };
    }

    private static KnownCatch ReadCatch(ConfigReader entry)
    {
        bool isDead = entry.Has(CatchKeys.Dead);
        if (isDead == entry.Has(CatchKeys.Landed))
            throw entry.Error(null, "give each catch either landed_t or dead_t.");
        double tonnes = entry.Read(isDead ? CatchKeys.Dead : CatchKeys.Landed);
        return new(
            entry.Read(CatchKeys.Year),
            entry.Read(CatchKeys.Fleet),
            tonnes,
            isDead,
            entry.OriginOf(null)
        );
    }

    private static class CatchKeys
    {
        public static readonly IntegerKey Year = IntegerKey.Year("year", "of the catch");
        public static readonly TextKey Fleet = new(
            "fleet",
            null,
            "a fishery; those not listed in that year follow the rule"
        );
        public static readonly NumberKey Landed = new(
            "landed_t",
            null,
            Interval.NonNegative,
            "its landings, t"
        )
        {
            IsOptional = true,
        };
        public static readonly NumberKey Dead = new(
            "dead_t",
            null,
            Interval.NonNegative,
            "or its landings and dead releases, t"
        )
        {
            IsOptional = true,
        };
    }
}

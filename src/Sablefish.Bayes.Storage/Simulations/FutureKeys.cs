using Sablefish.Bayes.Simulation.AgeStructured;
using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Storage.Simulations;

/// <summary>An age-structured model's keys of <c>[simulation]</c>.</summary>
internal static class FutureKeys
{
    private static readonly Future Usual = new();

    private static readonly TextsKey Surveys = new(
        "surveys",
        null,
        "the indices that go on every year, each at its last catchability; without it, those with the latest value"
    )
    {
        IsOptional = true,
    };
    private static readonly NumberOrKey SurveySd = new(
        "survey_sd",
        "fitted",
        Usual.SurveySd,
        new(0, 5),
        "sd of ln index in the projection; fitted is each draw's own"
    );
    private static readonly NumberOrKey SigmaR = SimulationKeys.SigmaR;
    private static readonly FlagKey RandomRecentRecruits = new(
        "random_recent_recruits",
        Usual.RandomRecentRecruits,
        "also vary the year classes after last_rec_year, which otherwise stay on the curve"
    );
    public static readonly NumberKey MaxF = new(
        "max_F",
        Usual.MaxF,
        new(0, Future.HighestMaxF, OpenMin: true),
        "the highest fishing mortality of one fleet; for your own stock, at least twice its Fmsy and its highest F"
    );
    private static readonly IntegerOrKey LostYieldFrom = IntegerOrKey.YearOrAuto(
        "lost_yield_from",
        "first year of the total of yield lost to release mortality; auto is the first of the data"
    );
    private static readonly NumberOrKey ProxySpr = new(
        "proxy_spr",
        "none",
        null,
        Interval.Between(0, 1),
        "the equilibrium at this share of unfished spawning biomass per recruit takes the place of MSY; needed without a recruitment curve"
    );
    private static readonly WordKey ReferencePoints = new(
        "reference_points",
        "fitted",
        ["fitted", "projected"],
        "projected finds MSY again, with the projection's size limit, fleets and mortality"
    );

    /// <summary>All of them, with a family's default of <c>proxy_spr</c>.</summary>
    public static IEnumerable<Key> With(double? usualProxy) =>
        Key.In(typeof(FutureKeys))
            .Select(key => key == ProxySpr ? ProxySpr with { Default = usualProxy } : key)
            .Concat(Key.In(typeof(SampleKeys)))
            .Concat(Key.In(typeof(ScenarioKeys)));

    public static Future Read(ConfigReader table, double? usualProxy)
    {
        return new()
        {
            Surveys = table.Has(Surveys) ? [.. table.Read(Surveys).Distinct()] : null,
            SurveySd = table.Read(SurveySd),
            SigmaR = table.Read(SigmaR),
            RandomRecentRecruits = table.Read(RandomRecentRecruits),
            MaxF = table.Read(MaxF),
            LostYieldFrom = table.Read(LostYieldFrom),
            ProxySpr = table.Read(ProxySpr with { Default = usualProxy }),
            Departures = ScenarioKeys.ReadDepartures(table),
            Regulations = ScenarioKeys.ReadRegulations(table),
            Sampling = SampleKeys.Read(table),
            ProjectedReferencePoints = table.Read(ReferencePoints) == "projected",
        };
    }
}

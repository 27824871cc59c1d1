using Sablefish.Bayes.Simulation.Regional.DelayDifference;
using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Storage.Simulations;

/// <summary>The keys of an <c>assessment</c> of the kind <c>delay_difference</c>.</summary>
internal static class DelayDifferenceKeys
{
    private static readonly Interval Sds = new(1e-3, 10);
    private static readonly DelayDifferenceSettings Usual = new();

    private static readonly ChoiceKey<Grouping> Areas = new(
        "areas",
        Usual.Areas,
        "the assessment's areas: the operating model's, the regions, or one"
    );
    private static readonly ChoiceKey<Grouping> Stocks = new(
        "stocks",
        Usual.Areas,
        "its stocks, likewise; by default as its areas"
    );
    private static readonly FlagKey Movement = new(
        "movement",
        Usual.Movement,
        "whether fish move among its areas, at the rates of the data"
    );
    private static readonly TextsKey Indices = new(
        "indices",
        null,
        "the indices to fit; by default those with a value in the last real year"
    )
    {
        IsOptional = true,
    };
    private static readonly IntegerKey RecruitAge = new(
        "recruit_age",
        Usual.RecruitAge,
        1,
        Limits.Years,
        "recruits weigh as much as females of this age"
    );
    private static readonly NumberKey InitialRate = new(
        "initial_rate",
        Usual.InitialRate,
        new(0, 0.5),
        "the harvest rate of the first year's equilibrium"
    );
    private static readonly NumberKey SigmaR = new(
        "sigma_R",
        Usual.SigmaR,
        Sds,
        "sd of ln recruitment about the curve"
    );
    private static readonly NumberKey LogR0Sd = new(
        "log_R0_sd",
        Usual.ScaleSd,
        Sds,
        "sd of the prior on each stock's ln R0"
    );
    private static readonly NumberKey ShareSd = new(
        "share_sd",
        Usual.ShareSd,
        Sds,
        "sd of the prior on the log odds of recruiting to one area and not another"
    );
    private static readonly NumberOrKey QSd = new(
        "q_sd",
        "fixed",
        null,
        Sds,
        "sd of the prior on each ln q; \"fixed\" holds every q at 1"
    );
    private static readonly IntegerOrKey MeanRecruitsFrom = IntegerOrKey.YearOrAuto(
        "mean_recruits_from",
        "the first year of the mean recruitment in B40; \"auto\" is the first with an index"
    );

    public static DelayDifferenceSettings Read(ConfigReader table, StockKeys stock)
    {
        Grouping areas = table.Read(Areas);
        Grouping stocks = table.Read(Stocks.Or(areas));
        if (stocks < areas)
            throw table.ErrorAt(
                Stocks,
                "an area of the assessment cannot hold several stocks. Divide them no more finely than areas."
            );
        DelayDifferenceSettings settings = new()
        {
            Areas = areas,
            Stocks = stocks,
            Movement = table.Read(Movement),
            Indices = table.Has(Indices) ? [.. table.Read(Indices).Distinct()] : null,
            RecruitAge = table.Read(RecruitAge),
            InitialRate = table.Read(InitialRate),
            SigmaR = table.Read(SigmaR),
            ScaleSd = table.Read(LogR0Sd),
            ShareSd = table.Read(ShareSd),
            CatchabilitySd = table.Read(QSd),
            MeanRecruitsFrom = table.Read(MeanRecruitsFrom),
        };
        stock.Require(table, RecruitAge, InitialRate, SigmaR);
        return settings;
    }
}

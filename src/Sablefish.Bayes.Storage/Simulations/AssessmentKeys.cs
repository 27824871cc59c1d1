using Sablefish.Bayes.Models;
using Sablefish.Bayes.Simulation.CatchAge;
using Sablefish.Bayes.Simulation.Procedures;
using Sablefish.Bayes.Simulation.Production;
using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Storage.Simulations;

/// <summary>A word for <c>assessment.kind</c>, and the reader of that kind's keys.</summary>
internal sealed record AssessmentKind(string Name, Func<ConfigReader, StockKeys, AssessmentSettings> Read);

/// <summary>Reads a procedure's <c>assessment</c>.</summary>
internal static class AssessmentKeys
{
    private static readonly AssessmentKind[] Shared =
    [
        new("production", (table, stock) => WithPercentile(table, ReadProduction(table, stock))),
        new("catch_age", (table, stock) => WithPercentile(table, ReadCatchAge(table, stock))),
        new("delay_difference", RegionalAssessmentKeys.ReadDelayDifference),
        new("survey_mean", (table, _) => ReadSurveyMean(table)),
        new("survey_slope", (table, _) => RegionalAssessmentKeys.ReadSurveySlope(table)),
        new("mean_catch", (table, _) => RegionalAssessmentKeys.ReadMeanCatch(table)),
        new("perfect", (_, _) => new PerfectInformation()),
    ];

    public static AssessmentSettings Read(ConfigReader table, StockKeys stock, LoopDefinition loop)
    {
        AssessmentKind[] kinds = [.. Shared, .. loop.OwnAssessments];
        string name = table.Word(
            "kind",
            "production",
            [.. kinds.Select(kind => kind.Name)],
            "how the stock is estimated from the data"
        );
        return kinds.First(kind => kind.Name == name).Read(table, stock);
    }

    private static SurveyMean ReadSurveyMean(ConfigReader table) =>
        new(
            table.Text("index", null, "the fleet whose index is followed"),
            table.Integer("values", 3, 1, Limits.Years, "how many of its latest values are averaged")
        );

    private static AssessmentSettings WithPercentile(ConfigReader table, AssessmentSettings settings) =>
        settings with
        {
            Percentile = table.Number(
                "percentile",
                settings.Percentile,
                Interval.Between(0, 1),
                "the rate is applied to this quantile of the forecast; under 0.5 is cautious"
            ),
        };

    private static ProductionSettings ReadProduction(ConfigReader table, StockKeys stock)
    {
        var usual = new ProductionSettings();
        double shape = table.Number(
            "shape",
            usual.Shape,
            new(0.1, 10),
            "Pella-Tomlinson exponent: production peaks at 0.5 K for 2 (Schaefer), and 0.37 K for 1 (Fox)"
        );
        double autocorrelation = table.Number(
            "autocorrelation",
            usual.Autocorrelation,
            new(-0.99, 0.99),
            "of the process errors of successive years"
        );
        table.OmitIf(shape == usual.Shape, "shape");
        table.OmitIf(autocorrelation == usual.Autocorrelation, "autocorrelation");
        return new()
        {
            StartsAfresh = table.Flag(
                "fresh_starts",
                !stock.IsSablefish,
                "search every simulated year from all starts, as advise does, and not from last year's solution; true for your own stock"
            ),
            Shape = shape,
            Autocorrelation = autocorrelation,
            Umsy = ReadPrior(
                table.KindTable(
                    "umsy",
                    "normal prior on the harvest rate at MSY, which sets the scale of biomass"
                ),
                usual.Umsy,
                Interval.Between(0, 1)
            ),
            Msy = ReadPrior(table.KindTable("msy_t", "normal prior on MSY, t"), usual.Msy, Interval.Positive),
            ObservationShare = table.Number(
                "rho",
                usual.ObservationShare,
                Interval.Between(0, 1),
                "the share of the variance that is observation error"
            ),
            Indices = table.Has("indices")
                ? [.. table.Texts("indices", null, "the indices to fit; without it, all").Distinct()]
                : null,
            FirstIndexYear = table.IntegerOr(
                "first_index_year",
                "auto",
                null,
                Limits.EarliestYear,
                Limits.LatestYear,
                "earlier index values are not fitted; auto fits them all"
            ),
            Status = table.Choice<ProductionStatus>(
                "status",
                usual.Status,
                "bmsy is the forecast over Bmsy, and depletion the last biomass over the unfished"
            ),
        };

        NormalPrior ReadPrior(ConfigReader prior, NormalPrior sablefish, Interval means)
        {
            double mean = prior.Number(
                "mean",
                sablefish.Mean,
                means,
                "the mean of that prior; your own stock must give it"
            );
            double? sd = prior.NumberOr(
                "sd",
                "none",
                sablefish.Sd,
                Interval.Positive,
                "its sd, likewise; none drops the prior"
            );
            stock.Require(prior, "mean", "sd");
            return new(mean, sd ?? double.PositiveInfinity);
        }
    }

    private static CatchAgeSettings ReadCatchAge(ConfigReader table, StockKeys stock)
    {
        var settings = new CatchAgeSettings(
            table.Text("index", null, "the fleet whose index is fitted"),
            [.. table.Texts("ages", null, "the fleets whose ages are fitted").Distinct()],
            table.Integer(
                "first_year",
                null,
                Limits.EarliestYear,
                Limits.LatestYear,
                "where the model starts; status is spawning biomass over that of this year"
            )
        );
        if (settings.AgeFleets.Count == 0)
            throw table.Error("ages", "name at least one fleet.");
        double sigmaR = table.Number(
            "sigma_R",
            settings.SigmaR,
            Interval.Positive,
            "sd of ln recruitment about its mean"
        );
        stock.Require(table, "sigma_R");
        return settings with { SigmaR = sigmaR };
    }
}

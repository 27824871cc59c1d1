using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.Bc;
using Sablefish.Bayes.Simulation;
using Sablefish.Bayes.Simulation.Bc;
using Sablefish.Bayes.Simulation.Loop;
using Sablefish.Bayes.Simulation.Performance;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Simulations;

namespace Sablefish.Bayes.Storage.Bc;

/// <summary>
/// The BC family's keys of <c>[simulation]</c> and <c>[objectives]</c>. The origins place faults that only the data can show.
/// </summary>
internal sealed class BcSimulation(
    BcFuture future,
    Origin futureOrigin,
    BcObjectives objectives,
    Origin objectivesOrigin
) : ISimulationFamily
{
    private const double HighestMaxF = 100;

    public bool TargetAwaitsFit { get; private init; }

    public static BcSimulation Read(ConfigReader simulation, ConfigReader objectives, StockKeys stock)
    {
        BcFuture future = ReadFuture(simulation);
        stock.Withhold(simulation, "max_F");
        BcObjectives judged = ReadObjectives(objectives, stock.IsSablefish);
        return new(future, simulation.OriginOf(null), judged, objectives.OriginOf(null))
        {
            TargetAwaitsFit = stock.Withhold(objectives, "target_year"),
        };
    }

    public string DerivedKeys(IReadOnlyList<FittedMode> fits, int leastYears)
    {
        static FittedStock StockOf(FittedMode fit) =>
            BcFamily.Of(fit.Model).Model.CreateStockReader().Read(fit.Mode);

        // A generation is the age at 50% maturity plus the mean life after it. Females, where there are sexes, come last.
        FittedMode main = fits.MaxBy(fit => fit.Weight)!;
        double generation = BcFamily.Of(main.Model).Settings.MaturityAge50 + 1 / StockOf(main).Rates.M[^1];
        int horizon = (int)Math.Min(Math.Round(2 * generation), Limits.Years - 1);
        int first = main.Model.Model.LastYear + 1;
        int target = TargetAwaitsFit ? first + horizon : objectives.TargetYearFrom(first);
        int[] needed =
        [
            horizon + 1,
            target - first + 1,
            objectives.DeclineYears,
            objectives.CatchYears,
            leastYears,
        ];

        // The cap must leave room for any fishing that the stock has borne, or could sustain.
        double hardest = fits.Select(StockOf)
            .Max(stock => stock.F.Append(stock.Msy.F).Max(fleets => fleets.Max()));
        double maxF = double.MinNumber(Math.Max(BcFuture.UsualMaxF, Math.Ceiling(2 * hardest)), HighestMaxF);
        return FormattableString.Invariant(
            $"""
            simulation.years = {Math.Min(needed.Max(), Limits.Years)}
            simulation.max_F = {maxF}
            objectives.target_year = {target}
            """
        );
    }

    public ProcedureData History(ConfiguredModel model) =>
        BcProcedureData.Of(
            BcFamily.Of(model).Settings,
            model.Data,
            model.Model.FirstYear,
            model.Model.LastYear
        );

    public IOperatingModel OperatingModel(ConfiguredModel model, int years)
    {
        try
        {
            return new BcOperatingModel(BcFamily.Of(model).Model, History(model), future, years);
        }
        catch (InvalidModelException error)
        {
            throw futureOrigin.Error($"simulation of {Spelling.Quote(model.Name)}: {error.Message}");
        }
    }

    public Scorecard Scorecard(TrajectoryLayout layout, ProcedureData history) =>
        objectives.FaultWith(layout.FirstYear, layout.Years) is { } fault
            ? throw objectivesOrigin.Error($"objectives: {fault}.")
            : objectives.Scorecard(layout, history.Landings(0)[^1]).With(Counts.OfCaps(layout));

    private static BcFuture ReadFuture(ConfigReader table)
    {
        var usual = new BcFuture();
        return new()
        {
            Surveys = table.Has("surveys")
                ?
                [
                    .. table
                        .Texts(
                            "surveys",
                            null,
                            "the indices that go on every year, each at its last catchability; without it, those with the latest value"
                        )
                        .Distinct(),
                ]
                : null,
            SurveySd = table.NumberOr(
                "survey_sd",
                "fitted",
                usual.SurveySd,
                new(0, 5),
                "sd of ln index in the projection; fitted is each draw's own"
            ),
            SigmaR = table.NumberOr(
                "sigma_R",
                "model",
                usual.SigmaR,
                new(0, 5),
                "sd of ln recruitment in the projection"
            ),
            RandomRecentRecruits = table.Flag(
                "random_recent_recruits",
                usual.RandomRecentRecruits,
                "also vary the year classes after last_rec_year, which otherwise stay on the curve"
            ),
            MaxF = table.Number(
                "max_F",
                usual.MaxF,
                new(0, HighestMaxF, OpenMin: true),
                "the highest fishing mortality of one fleet; for your own stock, at least twice its Fmsy and its highest F"
            ),
            LostYieldFrom = table.IntegerOr(
                "lost_yield_from",
                "auto",
                null,
                Limits.EarliestYear,
                Limits.LatestYear,
                "first year of the total of yield lost to release mortality; auto is the first of the data"
            ),
            Departures = BcScenarioKeys.ReadDepartures(table),
            Regulations = BcScenarioKeys.ReadRegulations(table),
            ProjectedReferencePoints =
                table.Word(
                    "reference_points",
                    "fitted",
                    ["fitted", "projected"],
                    "projected finds MSY again, with the projection's size limit, fleets and mortality"
                ) == "projected",
        };
    }

    private static BcObjectives ReadObjectives(ConfigReader table, bool isSablefish)
    {
        var usual = new BcObjectives();
        double limit = table.Number(
            "limit",
            usual.Limit,
            Interval.Positive,
            "objective 1: the limit reference point, as a share of Bmsy"
        );
        return new()
        {
            Limit = limit,
            LimitProbability = table.Number(
                "limit_probability",
                usual.LimitProbability,
                Interval.Unit,
                "objective 1: the share of years to be above the limit"
            ),
            UpperReference = table.Number(
                "upper_reference",
                usual.UpperReference,
                Interval.Above(limit),
                "objectives 2 and 3: the upper stock reference, as a share of Bmsy"
            ),
            DeclineYears = table.Integer(
                "decline_years",
                usual.DeclineYears,
                2,
                Limits.Years,
                "objective 2: the years over which decline is judged"
            ),
            DeclineAtLimit = table.Number(
                "decline_at_limit",
                usual.DeclineAtLimit,
                Interval.Unit,
                "objective 2: the tolerated probability of decline from the limit"
            ),
            DeclineAtUpper = table.Number(
                "decline_at_upper",
                usual.DeclineAtUpper,
                Interval.Unit,
                "objective 2: the tolerated probability of decline from the upper reference"
            ),
            TargetYear = table.IntegerOr(
                "target_year",
                "auto",
                null,
                Limits.EarliestYear,
                Limits.LatestYear,
                "objective 3: when the target is to be reached; auto is 30 years after the first projected; for your own stock, two generations after it"
            ),
            TargetProbability = table.Number(
                "target_probability",
                usual.TargetProbability,
                Interval.Unit,
                "objective 3: the probability of being at the target then"
            ),
            ViableTonnes = table.NumberOr(
                "viable_catch_t",
                "none",
                isSablefish ? usual.ViableTonnes : null,
                Interval.NonNegative,
                "objective 4: the least viable yearly catch, t; none, as for your own stock, leaves that objective out"
            ),
            CatchYears = table.Integer(
                "catch_years",
                usual.CatchYears,
                1,
                Limits.Years,
                "objective 5: the first projected years, of the mean catch"
            ),
        };
    }
}

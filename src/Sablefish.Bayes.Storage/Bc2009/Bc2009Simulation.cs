using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.Bc2009;
using Sablefish.Bayes.Simulation;
using Sablefish.Bayes.Simulation.Bc2009;
using Sablefish.Bayes.Simulation.Loop;
using Sablefish.Bayes.Simulation.Performance;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Simulations;

namespace Sablefish.Bayes.Storage.Bc2009;

/// <summary>The 2009 family's keys of <c>[simulation]</c> and <c>[objectives]</c>. The origins place faults found later.</summary>
internal sealed class Bc2009Simulation(
    Bc2009Future future,
    Origin futureOrigin,
    Bc2009Objectives objectives,
    Origin objectivesOrigin
) : ISimulationFamily
{
    private static readonly Interval Sds = new(0, 5);

    public static Bc2009Simulation Read(ConfigReader simulation, ConfigReader objectives, StockKeys stock)
    {
        Bc2009Future future = ReadFuture(simulation);
        Bc2009Objectives judged = ReadObjectives(objectives);
        stock.Require(simulation, "survey_sd", "age_sd");
        stock.Require(simulation.Table("cpue"), "fleet", "sd");
        stock.Require(objectives, "window_ends", "conservation_years", "catch_years");
        return new(future, simulation.OriginOf(null), judged, objectives.OriginOf(null));
    }

    public ProcedureData History(ConfiguredModel model) =>
        Bc2009OperatingModel.HistoryOf(Bc2009Family.Of(model).Model);

    public IOperatingModel OperatingModel(ConfiguredModel model, int years)
    {
        try
        {
            return new Bc2009OperatingModel(Bc2009Family.Of(model).Model, future, years);
        }
        catch (InvalidModelException error)
        {
            throw futureOrigin.Error($"simulation of {Spelling.Quote(model.Name)}: {error.Message}");
        }
    }

    public Scorecard Scorecard(TrajectoryLayout layout, ProcedureData history) =>
        objectives.FaultWith(layout.Years) is { } fault
            ? throw objectivesOrigin.Error($"objectives: {fault}.")
            : objectives.Scorecard(layout, future.Cpue.Fleet).With(Counts.OfCaps(layout));

    private static Bc2009Future ReadFuture(ConfigReader table)
    {
        // The paper's fleets apply only where the config names none.
        Monitoring[] ByFleet(string key, string description, params Monitoring[] usual)
        {
            bool written = table.Has(key);
            ConfigReader sds = table.KindTable(key, description);
            return written
                ?
                [
                    .. sds.Keys.Select(fleet => new Monitoring(
                        fleet,
                        sds.Number(fleet, null, Sds, "the sd of this fleet")
                    )),
                ]
                :
                [
                    .. usual.Select(each =>
                        each with
                        {
                            Sd = sds.Number(each.Fleet, each.Sd, Sds, "the sd of this fleet"),
                        }
                    ),
                ];
        }

        ConfigReader cpue = table.KindTable("cpue", "an index that is simulated for its statistic alone");
        return new(
            ByFleet(
                "survey_sd",
                "the indices that go on, each with the sd of its logarithm; without it, std = 0.26",
                new Monitoring("std", 0.26)
            ),
            ByFleet(
                "age_sd",
                "the age samples that go on; without it, trap = 0.66 and std = 0.45",
                new("trap", 0.66),
                new("std", 0.45)
            ),
            new(
                cpue.Text("fleet", "trap", "the fleet whose catch rate it is"),
                cpue.Number("sd", 0.06, Sds, "sd of its logarithm")
            ),
            table.NumberOr("sigma_R", "model", null, Sds, "sd of ln recruitment in the projection")
        );
    }

    private static Bc2009Objectives ReadObjectives(ConfigReader table)
    {
        int[] Rising(string key, IEnumerable<int> usual, string description)
        {
            IReadOnlyList<double> years = table.Numbers(
                key,
                [.. usual.Select(year => (double)year)],
                new(1, Limits.Years),
                description
            );
            return
                years.Count > 0
                && years.All(double.IsInteger)
                && years.SequenceEqual(years.Order().Distinct())
                ? [.. years.Select(year => (int)year)]
                : throw table.Error(
                    key,
                    "write whole years of the projection, counted from 1, in rising order."
                );
        }

        (int, int) Span(string key, (int First, int Last) usual, string description) =>
            Rising(key, [usual.First, usual.Last], description) is [int first, int last]
                ? (first, last)
                : throw table.Error(key, "write the first year and the last, such as [11, 20].");

        var usual = new Bc2009Objectives();
        return new()
        {
            WindowEnds = Rising(
                "window_ends",
                usual.WindowEnds,
                "the last year of each window of statistics; 1 is the first projected"
            ),
            Limit = table.Number(
                "limit",
                usual.Limit,
                Interval.Unit,
                "objective 1: the share of B0 to stay above"
            ),
            LimitProbability = table.Number(
                "limit_probability",
                usual.LimitProbability,
                Interval.Unit,
                "objective 1: the share of years to be above it"
            ),
            ConservationYears = Span(
                "conservation_years",
                usual.ConservationYears,
                "objective 1: the first and last projected year that count"
            ),
            MaxVariationPercent = table.Number(
                "max_aav_percent",
                usual.MaxVariationPercent,
                Interval.NonNegative,
                "objective 2: the most that catch may vary from year to year, percent"
            ),
            CatchYears = Span(
                "catch_years",
                usual.CatchYears,
                "objective 2: the first and last projected year of that, and of the mean catch"
            ),
        };
    }
}

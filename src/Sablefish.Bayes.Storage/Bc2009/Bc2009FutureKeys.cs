using Sablefish.Bayes.Simulation.Bc2009;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Simulations;

namespace Sablefish.Bayes.Storage.Bc2009;

/// <summary>The keys that the <c>bc-2009</c> family adds to <c>[simulation]</c>.</summary>
internal static class Bc2009FutureKeys
{
    private static readonly Interval Sds = new(0, 5);

    private static readonly TableKey SurveySd = new(
        "survey_sd",
        [SdOf(Key.AnyName)],
        "the indices that go on, each with the sd of its logarithm; without it, std = 0.26"
    )
    {
        IsInline = true,
    };
    private static readonly TableKey AgeSd = new(
        "age_sd",
        [SdOf(Key.AnyName)],
        "the age samples that go on; without it, trap = 0.66 and std = 0.45"
    )
    {
        IsInline = true,
    };
    private static readonly TableKey Cpue = new(
        "cpue",
        Key.In(typeof(OfCpue)),
        "an index that is simulated for its statistic alone"
    )
    {
        IsInline = true,
    };
    private static readonly NumberOrKey SigmaR = SimulationKeys.SigmaR with { Range = Sds };

    public static Bc2009Future Read(ConfigReader table, StockKeys stock)
    {
        // The paper's fleets apply only where the config names none.
        Monitoring[] ByFleet(TableKey key, params NumberKey[] ofPaper)
        {
            ConfigReader sds = table.Table(key);
            NumberKey[] fleets = table.States(key) ? [.. sds.Keys.Select(fleet => SdOf(fleet))] : ofPaper;
            return [.. fleets.Select(fleet => new Monitoring(fleet.Name, sds.Read(fleet)))];
        }

        ConfigReader cpue = table.Table(Cpue);
        Bc2009Future future = new(
            ByFleet(SurveySd, SdOf("std", 0.26)),
            ByFleet(AgeSd, SdOf("trap", 0.66), SdOf("std", 0.45)),
            new(cpue.Read(OfCpue.Fleet), cpue.Read(OfCpue.Sd)),
            table.Read(SigmaR)
        );
        stock.Require(table, SurveySd, AgeSd);
        stock.Require(cpue, OfCpue.Fleet, OfCpue.Sd);
        return future;
    }

    private static NumberKey SdOf(string fleet, double? usual = null) =>
        new(fleet, usual, Sds, "the sd of this fleet") { IsOptional = true };

    private static class OfCpue
    {
        public static readonly TextKey Fleet = new("fleet", "trap", "the fleet whose catch rate it is");
        public static readonly NumberKey Sd = new("sd", 0.06, Sds, "sd of its logarithm");
    }
}

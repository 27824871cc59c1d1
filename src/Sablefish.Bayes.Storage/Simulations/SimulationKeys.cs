using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Storage.Simulations;

/// <summary>The sections of a closed loop, and the keys of <c>[simulation]</c> that every loop has.</summary>
internal static class SimulationKeys
{
    public static readonly TableKey Section = new("simulation", []);
    public static readonly TableKey Objectives = new("objectives", []);
    public static readonly TableKey Tune = new("tune", Key.In(typeof(TuneKeys)));
    public static readonly TableKey Decisions = new(
        "decision_table",
        Key.In(typeof(DecisionKeys)),
        "constant catches to compare, with --decision-table"
    );

    /// <summary>For a family that projects recruitment.</summary>
    public static readonly NumberOrKey SigmaR = new(
        "sigma_R",
        "model",
        null,
        new(0, 5),
        "sd of ln recruitment in the projection"
    );

    public static IntegerKey YearsOf(LoopDefinition loop) =>
        new(
            "years",
            loop.Years,
            1,
            Limits.Years,
            loop.DerivesYears
                ? "years to project; for your own stock, two generations or to the target year"
                : "years to project"
        );

    public static IntegerKey ReplicatesOf(LoopDefinition loop) =>
        new("replicates", loop.Replicates, 1, Limits.Draws, "projections of each model");

    public static WordKey StartOf(LoopDefinition loop) =>
        new(
            "start",
            loop.FromMode ? "mode" : "draws",
            ["draws", "mode"],
            "each replicate starts from a posterior draw, or all from the mode"
        );

    /// <summary>The top-level tables of a family that has this loop.</summary>
    public static IEnumerable<Key> SectionsOf(LoopDefinition loop) =>
        [
            Section with
            {
                Keys =
                [
                    YearsOf(loop),
                    ReplicatesOf(loop),
                    StartOf(loop),
                    .. loop.FutureKeys,
                    Tune,
                    Decisions,
                ],
            },
            Objectives with
            {
                Keys = loop.ObjectiveKeys,
            },
            ProcedureKeys.SectionOf(loop),
            Scenario.Section,
            AdviceSettings.Table,
        ];
}

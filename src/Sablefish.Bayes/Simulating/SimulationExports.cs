using Sablefish.Bayes.Simulation.Loop;
using Sablefish.Bayes.Storage.Output;
using Columns = System.Collections.Generic.IReadOnlyList<(string Name, System.Array Values)>;

namespace Sablefish.Bayes.Simulating;

/// <summary>The Parquet files for other programs. They join on model and replicate.</summary>
internal static class SimulationExports
{
    private const int Format = 1;

    /// <summary>Each block is a row group, and only one is in memory at a time.</summary>
    public static void SaveTrajectories(SimulationPlan plan, Func<BlockUnit, Trajectory[][]> read) =>
        ParquetFile.SaveGroups(
            plan.Folder.Trajectories,
            plan.Units.Select(unit => Trajectories(plan, unit, read(unit))),
            Metadata(plan)
        );

    public static void SaveReplicates(SimulationPlan plan, Tally tally) =>
        ParquetFile.SaveGroups(
            plan.Folder.Replicates,
            plan.Models.Select(
                (model, m) =>
                {
                    int rows = plan.Replicates;
                    Columns columns =
                    [
                        ("model", Column(rows, _ => model.Fit.Name)),
                        ("replicate", Column(rows, i => i + 1)),
                        ("model_weight", Column(rows, _ => model.Fit.Weight)),
                        ("chain", Column(rows, i => model.DrawOf(i).Chain)),
                        ("iteration", Column(rows, i => model.DrawOf(i).Iteration)),
                        .. plan.Layout.Constants.Select(
                            (name, c) => (name, (Array)Column(rows, i => tally.Constants(m, i)[c]))
                        ),
                    ];
                    return columns;
                }
            ),
            Metadata(plan)
        );

    public static void SaveStates(SimulationPlan plan) =>
        ParquetFile.SaveGroups(
            plan.Folder.States,
            plan.Models.Select(model =>
            {
                Columns states = model.Model.States(model.Points(plan.Replicates));
                int rows = states[0].Values.Length;
                Columns columns =
                [
                    ("model", Column(rows, _ => model.Fit.Name)),
                    ("replicate", Column(rows, row => row / (rows / plan.Replicates) + 1)),
                    ("year", Column(rows, _ => plan.Layout.FirstYear)),
                    .. states,
                ];
                return columns;
            }),
            Metadata(plan)
        );

    private static Columns Trajectories(SimulationPlan plan, BlockUnit unit, Trajectory[][] paths)
    {
        int years = plan.Layout.Years,
            procedures = plan.Candidates.Count,
            rows = unit.Replicates * procedures * years;
        double[] Series(int series)
        {
            double[] values = new double[rows];
            for (int i = 0; i < rows / years; i++)
                paths[i / procedures][i % procedures][series].CopyTo(values.AsSpan(i * years));
            return values;
        }

        return
        [
            ("procedure", Column(rows, row => plan.Candidates[row / years % procedures].Name)),
            ("model", Column(rows, _ => plan.Models[unit.Model].Fit.Name)),
            ("replicate", Column(rows, row => unit.FirstReplicate + row / years / procedures + 1)),
            ("year", Column(rows, row => plan.Layout.FirstYear + row % years)),
            .. plan.Layout.Series.Select((name, series) => (name, (Array)Series(series))),
        ];
    }

    private static T[] Column<T>(int rows, Func<int, T> value) =>
        [.. Enumerable.Range(0, rows).Select(value)];

    private static Dictionary<string, string> Metadata(SimulationPlan plan) =>
        new()
        {
            ["sablefish.format"] = Table.Exact(Format),
            ["sablefish.simulation_hash"] = plan.Manifest.Hash,
            ["sablefish.converged"] = Table.Exact(plan.Manifest.Converged),
        };
}

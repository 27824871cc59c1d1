using MathNet.Numerics.Statistics;
using Sablefish.Bayes.Simulation.AgeStructured;
using Sablefish.Bayes.Simulation.Loop;
using Sablefish.Bayes.Simulation.Performance;

namespace Sablefish.Bayes.Simulation.Refit;

/// <summary>How far a refit's estimates are from the truth: the estimate over the true value, less 1. It is NaN in a year with none.</summary>
internal sealed class RefitErrors(TrajectoryLayout layout)
{
    public const string SpawningBiomass = "spawning_biomass";
    public const string Status = "status";

    private readonly int truth = layout.SeriesAt(ClosedLoop.SpawningBiomass);
    private readonly int estimate = layout.SeriesAt(ClosedLoop.EstimatedSpawningBiomass);
    private readonly int trueBmsy = layout.ConstantAt(Benchmark.Of(layout)!.Constant);
    private readonly int estimatedBmsy = layout.SeriesAt(ClosedLoop.EstimatedBmsy);

    public static IReadOnlyList<string> Quantities { get; } = [SpawningBiomass, Status];

    /// <summary>Adds the medians over the replicates of each one's median error in spawning biomass, with its sign and without.</summary>
    public Scorecard AddTo(Scorecard scorecard)
    {
        Statistic Typical(string name, Func<double, double> of) =>
            new(
                name,
                ProcedureScores.AllRegions,
                Statistic.Span(layout.FirstYear, layout.LastYear),
                Reduction.Median,
                path => 100 * Of(path)[0].Where(double.IsFinite).Select(of).Median()
            );

        Statistic bias = Typical("median_bias_percent", error => error);
        Statistic size = Typical("median_error_percent", Math.Abs);
        return scorecard.With(bias, size) with
        {
            Table =
            [
                .. scorecard.Table,
                new(bias.Name, "Bias in B (%)", 1),
                new(size.Name, "Error in B (%)", 1),
            ],
        };
    }

    /// <summary>For each of <see cref="Quantities"/>, by year.</summary>
    public double[][] Of(Trajectory path)
    {
        double[] biomass = new double[layout.Years];
        double[] status = new double[layout.Years];
        for (int t = 0; t < layout.Years; t++)
        {
            double ratio = path[estimate][t] / path[truth][t];
            biomass[t] = ratio - 1;
            status[t] = ratio * path.Constants[trueBmsy] / path[estimatedBmsy][t] - 1;
        }
        return [biomass, status];
    }
}

using Sablefish.Bayes.Models.Spatial;
using Sablefish.Bayes.Simulation;
using Sablefish.Bayes.Simulation.Loop;
using Sablefish.Bayes.Simulation.Procedures;
using Sablefish.Bayes.Simulation.Regional;
using Sablefish.Bayes.Simulation.Regional.DelayDifference;
using Sablefish.Bayes.Simulation.Spatial;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Simulations;

namespace Sablefish.Bayes.Tests.Strategies;

/// <summary>The ready config, its seven strategies by number, and a stock to try them on.</summary>
internal static class Transboundary
{
    public static Assessment Ready { get; } = AssessmentLoader.Load(new("transboundary"));

    public static SimulationConfig Config => Ready.Simulation;

    public static SpatialModel Model => (SpatialModel)Ready.Models[0].Model;

    public static ProcedureData History => Config.Family.History(Ready.Models[0]);

    public static ProcedureSettings Strategy(int number) => Config.Procedures[number - 1];

    public static DelayDifferenceSettings EstimationModel(int number) =>
        (DelayDifferenceSettings)Strategy(number).Assessment;

    /// <summary>Where the search for the mode starts: a stock that can supply the real catches.</summary>
    public static double[] PointOf(SpatialModel model) => [.. model.Target("test").Start];

    /// <summary>The real data with other geography, catches or indices.</summary>
    public static ProcedureData Changed(
        ProcedureData data,
        Geography? range = null,
        Func<int, double, double>? catches = null,
        Func<double, double>? index = null
    )
    {
        AreaRecords records = data.Areas!;
        double[][] taken =
        [
            .. records.Catches.Select(
                (series, f) => Array.ConvertAll(series, tonnes => catches?.Invoke(f, tonnes) ?? tonnes)
            ),
        ];
        double Landed(int region, int t) =>
            taken.Where((_, f) => records.Geography.Fisheries[f].Region == region).Sum(series => series[t]);
        return new(
            data.FirstYear,
            [
                .. data.Regions.Select(
                    (name, m) => (name, Enumerable.Range(0, data.Years).Select(t => Landed(m, t)).ToArray())
                ),
            ],
            [
                .. data.IndexNames.Select(name =>
                    (
                        name,
                        Array.ConvertAll(data.Index(name).ToArray(), value => index?.Invoke(value) ?? value)
                    )
                ),
            ]
        )
        {
            Areas = new(range ?? records.Geography, taken, records.IndexSds),
        };
    }

    public static (ComposedProcedure Procedure, double[] Limits) Apply(
        ProcedureSettings settings,
        ProcedureData data
    )
    {
        (var procedure, double[] limits) = (
            new ComposedProcedure(settings, data),
            new double[data.Regions.Count]
        );
        procedure.SetLimits(data, limits);
        return (procedure, limits);
    }

    /// <summary>One replicate under each candidate, as series by name.</summary>
    public static Func<string, double[]>[] Project(
        SpatialFuture future,
        int years,
        params Candidate[] candidates
    )
    {
        var model = new SpatialOperatingModel(Model, future, years);
        TrajectoryLayout layout = ClosedLoop.LayoutOf(model, years);
        return
        [
            .. new ClosedLoop(model, years, seed: 1)
                .Run(PointOf(Model), replicate: 0, candidates)
                .Select(path => (Func<string, double[]>)(name => path[layout.SeriesAt(name)].ToArray())),
        ];
    }

    public static void AssertClose(
        IEnumerable<double> expected,
        IEnumerable<double> actual,
        double relative
    ) => Assert.Equal(expected, actual, (a, b) => Math.Abs(a - b) <= relative * Math.Abs(a));
}

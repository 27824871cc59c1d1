using System.Collections.Concurrent;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Simulation.Loop;
using Sablefish.Bayes.Storage.Runs;
using Sablefish.Bayes.Storage.Simulations;

namespace Sablefish.Bayes.Simulating;

/// <summary>One operating model with its chosen draws. Replicate i is conditioned by the i-th of them, or else by the mode.</summary>
internal sealed class ConditionedModel
{
    /// <summary>Posterior intervals of the history rest on this many draws, or all there are, however few the replicates.</summary>
    private const int HistoryDraws = 400;

    private readonly ConcurrentBag<ClosedLoop> idle = [];
    private readonly int years,
        iterations;
    private readonly long seed;
    private readonly int[]? picked;
    private readonly double[][] points;

    public ConditionedModel(
        PublishedFit fit,
        IReadOnlyList<string> parameters,
        IOperatingModel model,
        int years,
        int replicates,
        long seed,
        bool fromMode
    )
    {
        (Fit, Model, this.years, this.seed) = (fit, model, years, seed);
        if (fromMode)
        {
            points = [.. Enumerable.Repeat(fit.ReadMode(parameters), replicates)];
            return;
        }

        Draws draws = fit.ReadDraws([.. parameters]);

        iterations = draws.Iterations;
        picked = ClosedLoop.PickDraws(
            seed,
            fit.Name,
            draws.Count,
            Math.Max(replicates, Math.Min(HistoryDraws, draws.Count))
        );
        points = [.. picked.Select(draw => draws.Row(draw, parameters))];
    }

    /// <summary>The draws of another model, under a scenario's name and in its future.</summary>
    public ConditionedModel(ConditionedModel source, Scenario scenario, IOperatingModel model)
    {
        (years, iterations, seed, picked, points) = (
            source.years,
            source.iterations,
            source.seed,
            source.picked,
            source.points
        );
        Fit = source.Fit with
        {
            Member = source.Fit.Member with { Name = scenario.Name, Label = scenario.Label, Weight = 0 },
        };
        (Model, Reference) = (model, source.Fit.Name);
        PreviousLimits = source.PreviousLimits;
    }

    public PublishedFit Fit { get; }

    /// <summary>The model that a scenario or case is set beside; null for a model of the composite.</summary>
    public string? Reference { get; init; }

    public IOperatingModel Model { get; }

    /// <inheritdoc cref="ClosedLoop.PreviousLimits"/>
    public double[]? PreviousLimits { get; init; }

    public IReadOnlyList<double[]> HistoryPoints =>
        Points(picked is null ? 1 : Math.Min(HistoryDraws, points.Length));

    public IReadOnlyList<double[]> Points(int count) => points[..count];

    /// <summary>A replicate's draw, as <c>draws.parquet</c> numbers it. The mode is 0 and 0.</summary>
    public (int Chain, int Iteration) DrawOf(int replicate) =>
        picked is null ? (0, 0) : (picked[replicate] / iterations + 1, picked[replicate] % iterations + 1);

    /// <summary>Safe to call from several threads.</summary>
    public Trajectory[] Project(int replicate, IReadOnlyList<Candidate> candidates)
    {
        ClosedLoop loop = idle.TryTake(out ClosedLoop? ready)
            ? ready
            : new(Model, years, seed) { PreviousLimits = PreviousLimits };
        Trajectory[] paths = loop.Run(points[replicate], replicate, candidates);
        idle.Add(loop);
        return paths;
    }
}

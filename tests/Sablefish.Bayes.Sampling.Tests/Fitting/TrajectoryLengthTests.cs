using Sablefish.Bayes.Autodiff;
using Sablefish.Bayes.Sampling.Adaptation;
using Sablefish.Bayes.Sampling.Fitting;
using static Sablefish.Bayes.Autodiff.Functions;
using static Sablefish.Bayes.Sampling.Tests.Targets;

namespace Sablefish.Bayes.Sampling.Tests;

/// <summary>Short trajectories where they serve, and what follows where they do not.</summary>
public class TrajectoryLengthTests
{
    [Fact]
    public async Task ANearlyNormalPosteriorConvergesInFarFewerGradientsThanWithNuts()
    {
        // The logarithms of Gamma(20, 1) variables.
        SamplingTarget target = Target(100, x => Sum(20 * x - Exp(x)));
        double mean = MathNet.Numerics.SpecialFunctions.DiGamma(20);
        double sd = Math.Sqrt(Enumerable.Range(20, 1_000_000).Sum(k => 1.0 / k / k));

        FitResult auto = await Sample(target, new());
        FitResult nuts = await Sample(target, new() { Algorithm = Algorithm.Nuts });

        Assert.True(auto.Verdict.Converged && nuts.Verdict.Converged);
        Assert.InRange(auto.Statistics.Gradients, 1, 0.6 * nuts.Statistics.Gradients);
        foreach (string name in target.ParameterNames.Take(10))
            HasMoments(auto.Draws[name], mean, sd, name);
    }

    [Fact]
    public async Task ASlowRoundIsKeptAndTunesTheRestAndThatSurvivesACheckpoint()
    {
        // A curved ridge: x2 lies near the square of x1.
        static Var Banana(Var x) => StandardNormal(x[0]) + StandardNormal((x[1] - Square(x[0])) / 0.5);
        SamplingTarget target = Target(2, Banana) with { HasWalls = true };
        var saved = new Store(null);

        FitResult first = await Sample(target, new() { Draws = Decision.FirstRound });
        FitResult whole = await Sample(target, new(), store: saved);

        Assert.True(whole.Verdict.Converged);
        Assert.Equal(
            first.Statistics.WarmupIterations + WarmupPlan.Last.Iterations,
            whole.Statistics.WarmupIterations
        );
        Assert.Equal(
            first.Draws.Column("x1")[..Decision.FirstRound],
            whole.Draws.Column("x1")[..Decision.FirstRound]
        );
        HasMoments(whole.Draws["x2"], mean: 1, sd: 1.5, "x2");
        foreach (byte[] state in saved.States)
        {
            FitResult resumed = await Sample(target, new(), store: new Store(state));
            Assert.Equal(whole.Draws.Column("x1"), resumed.Draws.Column("x1"));
        }
    }
}

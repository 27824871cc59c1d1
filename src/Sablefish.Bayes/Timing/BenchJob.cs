using System.Diagnostics;
using Sablefish.Bayes.Sampling;

namespace Sablefish.Bayes.Timing;

/// <summary>What one model costs on one thread.</summary>
/// <param name="GradientMicroseconds">The log density and its gradient, at a posterior draw.</param>
/// <param name="Seconds">From recording the model to the verdict: the mode, warm-up, reference points and diagnostics too.</param>
/// <param name="LeastEss">The smallest bulk effective sample size over all parameters.</param>
/// <param name="Fit">The fit that was timed.</param>
internal sealed record Timings(double GradientMicroseconds, double Seconds, Worst LeastEss, FitResult Fit);

internal static class BenchJob
{
    private const int Rounds = 7,
        GradientsPerRound = 2000;

    public static async Task<Timings> RunAsync(
        SamplingTarget target,
        SamplerOptions options,
        CancellationToken cancellation
    )
    {
        long start = Stopwatch.GetTimestamp();
        FitResult fit = await Fit.RunAsync(target, options, new(threads: 1, cancellation));
        double seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;
        Worst least = target
            .ParameterNames.Select(name => new Worst(
                Convergence.Check(fit.Draws[name], fit.Draws.Chains).EssBulk,
                name
            ))
            .MinBy(ess => ess.Value);
        return new(
            GradientMicroseconds(target, fit.Draws.Row(fit.Draws.Count - 1, target.ParameterNames)),
            seconds,
            least,
            fit
        );
    }

    /// <summary>The fastest of several rounds, since other work on the machine can only add time.</summary>
    private static double GradientMicroseconds(SamplingTarget target, double[] point)
    {
        ILogDensity density = target.CreateDensity();
        double[] gradient = new double[point.Length];
        return Enumerable
            .Range(0, Rounds)
            .Min(_ =>
            {
                long start = Stopwatch.GetTimestamp();
                for (int i = 0; i < GradientsPerRound; i++)
                    density.Evaluate(point, gradient);
                return Stopwatch.GetElapsedTime(start).TotalMicroseconds / GradientsPerRound;
            });
    }
}

using System.Diagnostics;
using Sablefish.Bayes.Autodiff;
using Sablefish.Bayes.Models.Bc;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Benchmarks;

/// <summary>One of our log densities at a point, to be timed beside another.</summary>
internal sealed class TimedGradient(ILogDensity density, double[] point)
{
    private const int Turns = 40;
    private static readonly TimeSpan Turn = TimeSpan.FromSeconds(0.2);

    private readonly double[] gradient = new double[point.Length];

    public static BcModel BaseOM() =>
        (BcModel)AssessmentLoader.Load(new(PrintedText.Config) { DataFolder = Bench.Data }).Models[0].Model;

    /// <summary>What the other systems are held against: baseOM in its own parameters, as it is timed beside Stan.</summary>
    public static TimedGradient OfBaseOM()
    {
        SamplingTarget target = BaseOM().Target("");
        return new(target.CreateDensity(), target.Start);
    }

    /// <summary>In the coordinates that the chains use, which cost a little more than the parameters.</summary>
    public static TimedGradient AsSampled(SamplingTarget target, double[] parameters)
    {
        SamplingCoordinates coordinates = target.Coordinates!(parameters);
        return new(coordinates.CreateDensity(), coordinates.FromParameters([parameters])[0]);
    }

    /// <summary>The best turn of each. They alternate, in turns of one length, so that a slow spell of the machine favours neither.</summary>
    public (double Own, double Other) MicrosecondsBeside(TimedGradient other)
    {
        for (int i = 0; i < Tape.ReplaysBeforeFusing; i++)
        {
            Evaluate();
            other.Evaluate();
        }

        (double Own, double Other)[] turns =
        [
            .. Enumerable.Range(0, Turns).Select(_ => (TakeTurn(), other.TakeTurn())),
        ];
        return (turns.Min(turn => turn.Own), turns.Min(turn => turn.Other));
    }

    private double TakeTurn()
    {
        (long start, int count) = (Stopwatch.GetTimestamp(), 0);
        for (; Stopwatch.GetElapsedTime(start) < Turn; count++)
            Evaluate();
        return Stopwatch.GetElapsedTime(start).TotalMicroseconds / count;
    }

    private void Evaluate() => density.Evaluate(point, gradient);
}

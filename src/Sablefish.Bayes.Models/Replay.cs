namespace Sablefish.Bayes.Models;

/// <summary>Computes some arrays of a recorded model at any point, for one thread.</summary>
internal sealed class Replay(IRecordedObjective objective, IEnumerable<Var> arrays)
{
    public TapePlayer Player { get; } = Tape.ForValues([objective.Point], arrays).CreatePlayer();

    /// <summary>One number at one point. For many points, keep a replay.</summary>
    public static double Value(IRecordedObjective objective, Var scalar, ReadOnlySpan<double> point) =>
        new Replay(objective, [scalar]).At(point).Read(scalar)[0];

    public TapePlayer At(ReadOnlySpan<double> point)
    {
        Player.Set(objective.Point, point);
        Player.Forward();
        return Player;
    }
}

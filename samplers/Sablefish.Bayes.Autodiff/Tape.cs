using Sablefish.Bayes.Autodiff.Fusion;
using Sablefish.Bayes.Autodiff.Operations;
using Sablefish.Bayes.Autodiff.Replay;
using Sablefish.Bayes.Autodiff.Vectors;

namespace Sablefish.Bayes.Autodiff;

/// <summary>A function recorded once, to be replayed at any point. It is immutable, and safe to share among threads.</summary>
public sealed class Tape
{
    // Fusing takes some tenths of a second, which a function that is seldom replayed would never win back.
    internal const int ReplaysBeforeFusing = 6000;

    private int replays;

    private Tape(Var[] inputs, Var[] outputs, bool differentiated)
    {
        (Inputs, Outputs) = (
            [.. inputs.Select(input => input.Node)],
            [.. outputs.Select(output => output.Node)]
        );
        Schedule = new(Inputs, Outputs, differentiated);
        Fused = new(() => FusedRegion.Compile(Schedule));
    }

    /// <summary>The length of the function's argument.</summary>
    public int Dimension => Inputs[0].Columns;

    internal Node[] Inputs { get; }

    internal Node[] Outputs { get; }

    internal Schedule Schedule { get; }

    /// <summary>For each region of the schedule that can be compiled.</summary>
    internal Lazy<FusedRegion?[]> Fused { get; }

    /// <summary>Records a scalar function of a vector by calling it once.</summary>
    public static Tape Record(int dimension, Func<Var, Var> function)
    {
        ArgumentNullException.ThrowIfNull(function);
        Var argument = Var.Input(1, dimension);
        return ForGradient(argument, function(argument));
    }

    /// <summary>Makes the working memory for one thread.</summary>
    public TapePlayer CreatePlayer() => new(this, Processor.Widest);

    /// <summary>Says that the tape will be replayed often, so that it is fused at once.</summary>
    internal Tape ForManyReplays()
    {
        replays = ReplaysBeforeFusing - 1;
        return this;
    }

    /// <summary>Whether a player should now fuse: the one whose replay reaches the count, and the others once that is done.</summary>
    internal bool CountReplay() =>
        Fused.IsValueCreated || Interlocked.Increment(ref replays) == ReplaysBeforeFusing;

    // The output is copied, so that its adjoint has a place of its own even if it is an input or a view.
    internal static Tape ForGradient(Var input, Var output) =>
        output.Length == 1
            ? new(
                [input],
                [new(new Unary<Affine>(output.Node, new(1, 0)) { IsCopy = true })],
                differentiated: true
            )
            : throw new ArgumentException(
                $"The function must return a scalar, not an array of {output.Node.Shape}."
            );

    /// <summary>A tape that computes several arrays from several others, with no gradient.</summary>
    internal static Tape ForValues(Var[] inputs, IEnumerable<Var> outputs) =>
        new(inputs, [.. outputs], differentiated: false);
}

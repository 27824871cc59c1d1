using Sablefish.Bayes.Autodiff;

namespace Sablefish.Bayes.Sampling;

/// <summary>A log density replayed from a tape. Arithmetic that is not finite means that the model is undefined there.</summary>
internal sealed class RecordedDensity(Tape tape) : ILogDensity
{
    private readonly TapePlayer player = tape.CreatePlayer();

    public int Dimension => tape.Dimension;

    public double Evaluate(ReadOnlySpan<double> position, Span<double> gradient) =>
        Defined(player.Evaluate(position, gradient));

    public double Value(ReadOnlySpan<double> position) => Defined(player.Value(position));

    private static double Defined(double value) => double.IsFinite(value) ? value : double.NegativeInfinity;
}

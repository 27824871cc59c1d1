namespace Sablefish.Bayes.Models;

/// <summary>Takes what a replayed model says of each observation, in their order.</summary>
internal sealed class FittedWriter(int observations, TapePlayer player)
{
    private int next;

    /// <summary>Has the values of the fits' arrays at the point.</summary>
    public TapePlayer Player => player;

    public FittedValues Values { get; } =
        new(new double[observations], new double[observations], new double[observations]);

    /// <summary>Gives the log density of the next value, or of the sample whose first bin is next.</summary>
    public void PutLogProbability(double value) => Values.LogProbability[next] = value;

    /// <summary>Says that the next value follows Student's t.</summary>
    public void PutDf(double df) => Values.Df[next] = df;

    public void Put(double expected, double sd, double residual)
    {
        Values.Expected[next] = expected;
        Values.Sd[next] = sd;
        Values.Residual[next] = residual;
        next++;
    }
}

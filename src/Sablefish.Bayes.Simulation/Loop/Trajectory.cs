namespace Sablefish.Bayes.Simulation.Loop;

/// <summary>The years and names that all trajectories of a simulation share.</summary>
internal sealed record TrajectoryLayout(
    int FirstYear,
    int Years,
    IReadOnlyList<string> Series,
    IReadOnlyList<string> Constants
)
{
    public int LastYear => FirstYear + Years - 1;

    /// <summary>The first years, whose catches were known and not set by the procedure.</summary>
    public int SettledYears { get; init; }

    public int SeriesAt(string name) => Find(Series, name);

    public int ConstantAt(string name) => Find(Constants, name);

    private static int Find(IReadOnlyList<string> names, string name) =>
        names.ToList().IndexOf(name) is >= 0 and int place
            ? place
            : throw new KeyNotFoundException($"Trajectories have no '{name}'.");
}

/// <summary>One replicate under one procedure.</summary>
/// <param name="Years">The length of each series.</param>
/// <param name="Values">The series, one after another.</param>
/// <param name="Constants">The replicate's own reference points and the like.</param>
internal sealed record Trajectory(int Years, double[] Values, double[] Constants)
{
    public ReadOnlySpan<double> this[int series] => Values.AsSpan(series * Years, Years);
}

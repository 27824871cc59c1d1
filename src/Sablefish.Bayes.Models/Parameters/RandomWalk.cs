using Sablefish.Bayes.Sampling;

namespace Sablefish.Bayes.Models;

/// <summary>A random walk that is seen in some years.</summary>
/// <param name="StepSd">Over one year.</param>
/// <param name="First">The prior of its start. Null is flat.</param>
internal sealed record RandomWalk(double StepSd, NormalPrior? First = null)
{
    /// <summary>Adds its density to a term of the prior. There is a level for each year of the vector.</summary>
    public void AddPrior(Recording recording, string term, Parameter vector, Var levels)
    {
        IReadOnlyList<int> years = vector.Indices!;
        Var penalty = Likelihoods.RandomWalk(levels, years, StepSd) + (First?.Penalty(levels[0]) ?? 0);
        recording.AddProcess(
            term,
            penalty,
            new(vector, levels, Given: [], (_, random) => Draw(years, random))
        );
    }

    private double[] Draw(IReadOnlyList<int> years, RandomStream random)
    {
        NormalPrior first = First
            ?? throw new InvalidModelException("a random walk with a flat start cannot be drawn.");
        double[] levels = new double[years.Count];
        levels[0] = first.Mean + first.Sd * random.Normal();
        for (int i = 1; i < levels.Length; i++)
            levels[i] = levels[i - 1] + StepSd * Math.Sqrt(years[i] - years[i - 1]) * random.Normal();
        return levels;
    }
}

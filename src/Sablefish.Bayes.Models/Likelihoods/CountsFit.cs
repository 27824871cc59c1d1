using Sablefish.Bayes.Sampling;

namespace Sablefish.Bayes.Models;

/// <summary>The fit of samples whose fish are counted. A residual is an observed less an expected proportion.</summary>
/// <param name="samples">The series.</param>
/// <param name="value">Its negative log-likelihood.</param>
/// <param name="expected">Proportions, with a row for each sample and a column for each of its bins.</param>
/// <param name="effectiveSizes">A column: the number of independent fish that each sample counts as.</param>
/// <param name="ofSample">The negative log probability of one sample, by its row.</param>
/// <param name="least">Keeps the sd of a class with no fish, or with all of them, above 0.</param>
internal sealed class CountsFit(
    IReadOnlyList<BinnedSample> samples,
    Var value,
    Var expected,
    Var effectiveSizes,
    Func<int, Var> ofSample,
    double least = 1e-10
) : IRecordedFit
{
    // Recorded only if they are asked for, since sampling does not need them.
    private readonly Lazy<Var> sds = new(() =>
        Sqrt((expected + least) * (1 - expected + least) / effectiveSizes)
    );
    private readonly Lazy<Var> logProbabilities = new(() =>
        -Stack(Enumerable.Range(0, samples.Count).Select(ofSample))
    );

    public Var Value => value;

    public IEnumerable<Var> Described => [expected, effectiveSizes, sds.Value, logProbabilities.Value];

    public void Describe(FittedWriter writer)
    {
        foreach ((int row, double logProbability) in writer.Player.Read(logProbabilities.Value).Index())
        {
            writer.PutLogProbability(logProbability);
            Span<double> proportions = writer.Player.Row(expected, row).Span;
            Span<double> sd = writer.Player.Row(sds.Value, row).Span;
            for (int bin = 0; bin < samples[row].Bins.Count; bin++)
                writer.Put(proportions[bin], sd[bin], samples[row].Bins[bin].Observed - proportions[bin]);
        }
    }

    /// <summary>Dirichlet-multinomial samples of these effective sizes. They are multinomial where each fish counts in full.</summary>
    public IEnumerable<double> Simulate(TapePlayer player, RandomStream random) =>
        samples.SelectMany(
            (sample, row) =>
                Draw(
                    player.Row(expected, row)[..sample.Bins.Count].ToArray(),
                    (int)sample.Size!.Value,
                    player.Read(effectiveSizes)[row],
                    random
                )
        );

    /// <summary>Pólya's urn: each fish is either drawn afresh, or is of the class of one drawn before.</summary>
    private static double[] Draw(double[] proportions, int size, double effectiveSize, RandomStream random)
    {
        // The reciprocal of the Dirichlet's precision.
        double clumping = size == 1 ? 0 : (size - effectiveSize) / (size * (effectiveSize - 1));
        int[] classes = new int[size];
        for (int fish = 0; fish < size; fish++)
        {
            bool isFresh = random.Uniform() * (1 + clumping * fish) < 1;
            classes[fish] = isFresh ? DrawClass(proportions, random) : classes[random.Below(fish)];
        }
        return [.. proportions.Select((_, bin) => classes.Count(drawn => drawn == bin) / (double)size)];
    }

    private static int DrawClass(double[] proportions, RandomStream random)
    {
        double ticket = random.Uniform();
        int bin = 0;
        while (bin < proportions.Length - 1 && ticket >= proportions[bin])
            ticket -= proportions[bin++];
        return bin;
    }
}

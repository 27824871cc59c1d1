using Sablefish.Bayes.Sampling;

namespace Sablefish.Bayes.Storage.Posterior;

/// <summary>Finds the rows at the start of each chain in which the sampler was still being tuned.</summary>
internal static class WarmupRows
{
    // Fewer equal step sizes at the end of a chain may be chance.
    private const int SettledRows = 10;

    /// <summary>By a column that marks them, or null without one.</summary>
    public static int? Marked(Draws draws) =>
        draws.Contains(SamplerColumns.Warmup)
            ? draws
                .Column(SamplerColumns.Warmup)
                .Chunk(draws.Iterations)
                .Max(chain => chain.Count(flag => flag > 0))
            : null;

    /// <summary>The step size changes at each iteration of the warm-up, and never after. Null if it does not behave so.</summary>
    public static int? ByStepSize(Draws draws)
    {
        static int? OfChain(double[] steps)
        {
            int adapting = steps.AsSpan().LastIndexOfAnyExcept(steps[^1]) + 1;
            bool adapted = 2 * steps.Take(adapting).Distinct().Count() >= adapting;
            return adapted && steps.Length - adapting >= SettledRows ? adapting : null;
        }

        if (!draws.Contains(SamplerColumns.StepSize))
            return null;
        int?[] byChain = [.. draws.Column(SamplerColumns.StepSize).Chunk(draws.Iterations).Select(OfChain)];
        return byChain.Contains(null) ? null : byChain.Max();
    }

    public static Draws Drop(Draws draws, int rows)
    {
        double[] Kept(string name) =>
            [.. draws.Column(name).Chunk(draws.Iterations).SelectMany(chain => chain[rows..])];
        return rows == 0
            ? draws
            : new Draws(draws.Chains, draws.Names.Select(name => KeyValuePair.Create(name, Kept(name))));
    }
}

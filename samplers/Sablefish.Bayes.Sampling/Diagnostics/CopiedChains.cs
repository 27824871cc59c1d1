namespace Sablefish.Bayes.Sampling;

/// <summary>
/// Finds chains that are one chain: a file copied, or runs of one seed, which may differ at first and then merge. They agree
/// perfectly, so R-hat passes them, and each copy adds to the effective sample size.
/// </summary>
internal static class CopiedChains
{
    // So many different draws do not recur in one order by chance.
    private const int DistinctDraws = 20;

    /// <summary>A chain whose last draws also lie in another, or earlier in itself. Chains count from 1.</summary>
    public static (int Chain, int Other)? Find(Draws draws, IEnumerable<string> variables)
    {
        long[] rows = new long[draws.Count];
        foreach (double[] values in variables.Select(draws.Column))
        {
            for (int row = 0; row < rows.Length; row++)
                rows[row] =
                    long.RotateLeft(rows[row], 29) * 1_000_000_007
                    + BitConverter.DoubleToInt64Bits(values[row]);
        }

        long[][] chains = [.. rows.Chunk(draws.Iterations)];
        foreach ((int index, long[] chain) in chains.Index())
        {
            HashSet<long> seen = [];
            int start = chain.Length;
            while (start > 0 && seen.Count < DistinctDraws)
                seen.Add(chain[--start]);
            // Chains that never move are stuck, which is another fault.
            if (seen.Count == 1)
                continue;
            for (int other = 0; other < chains.Length; other++)
            {
                ReadOnlySpan<long> searched = other == index ? chain.AsSpan(..^1) : chains[other];
                if (searched.IndexOf(chain.AsSpan(start)) >= 0)
                    return (index + 1, other + 1);
            }
        }
        return null;
    }
}

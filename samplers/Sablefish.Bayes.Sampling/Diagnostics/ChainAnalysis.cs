using System.Runtime.CompilerServices;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace Sablefish.Bayes.Sampling;

/// <summary>Diagnoses one variable after another, all of one shape, on one thread. Each is sorted once.</summary>
internal sealed class ChainAnalysis
{
    // The label of an odd chain's middle draw, which belongs to neither half.
    private const int Middle = -1;

    private readonly SplitChains split;
    private readonly SortedDraws sorted,
        folded;
    private readonly int[] placeInSplit;

    // Indexed by twice the rank, since ties share a mean rank. Zero is "not computed yet".
    private readonly double[] normalScores;

    public ChainAnalysis(int chains, int iterations)
    {
        (Chains, Iterations) = (chains, iterations);
        int count = chains * iterations,
            half = iterations / 2;
        split = new SplitChains(2 * chains, half);
        (sorted, folded) = (new SortedDraws(count), new SortedDraws(count));
        normalScores = new double[2 * split.Values.Length + 1];
        placeInSplit = new int[count];
        for (int draw = 0, place = 0; draw < count; draw++)
            placeInSplit[draw] = iterations % 2 == 1 && draw % iterations == half ? Middle : place++;
    }

    public int Chains { get; }

    public int Iterations { get; }

    public Mixing Check(ReadOnlySpan<double> draws)
    {
        if (!TrySort(draws))
            return new Mixing(double.NaN, double.NaN, double.NaN);
        (double rhat, double bulk) = RankDiagnostics();
        // Distances from an infinite median, or one midway between two values, say nothing. The ranks still do.
        if (double.IsNaN(rhat))
        {
            SplitNormalScores(sorted);
            rhat = split.Rhat();
        }
        return new Mixing(rhat, bulk, Math.Min(EssOfQuantile(0.05), EssOfQuantile(0.95)));
    }

    public VariableSummary Summarise(ReadOnlySpan<double> draws)
    {
        if (!TrySort(draws))
            return new VariableSummary();
        (double rhat, double bulk) = RankDiagnostics();
        (double lower, double upper) = (EssOfQuantile(0.05), EssOfQuantile(0.95));
        double mean = Moments.Mean(draws),
            sd = Math.Sqrt(Moments.Variance(draws)),
            median = sorted.Quantile(0.5);
        double essMean = EssOfMean(draws),
            rhatBasic = split.Rhat();
        return new VariableSummary
        {
            Mean = mean,
            Sd = sd,
            Mad = double.IsFinite(median) ? 1.4826 * folded.Quantile(0.5) : double.NaN,
            Q5 = sorted.Quantile(0.05),
            Q50 = median,
            Q95 = sorted.Quantile(0.95),
            Rhat = rhat,
            RhatBasic = rhatBasic,
            EssBulk = bulk,
            EssTail = Math.Min(lower, upper),
            EssMean = essMean,
            McseMean = sd / Math.Sqrt(essMean),
            McseSd = McseOfSd(draws, mean),
            McseQ5 = McseOfQuantile(0.05, lower),
            McseQ50 = McseOfQuantile(0.5, EssOfQuantile(0.5)),
            McseQ95 = McseOfQuantile(0.95, upper),
        };
    }

    public double[] Quantiles(ReadOnlySpan<double> draws, double[] probabilities) =>
        TrySort(draws)
            ? Array.ConvertAll(probabilities, sorted.Quantile)
            : Array.ConvertAll(probabilities, _ => double.NaN);

    public double EssOfMean(ReadOnlySpan<double> draws)
    {
        Split(draws);
        return split.Ess();
    }

    private bool TrySort(ReadOnlySpan<double> draws)
    {
        if (draws.IsEmpty || double.IsNaN(Moments.Range(draws).Least))
            return false;
        sorted.Sort(draws, placeInSplit);
        return true;
    }

    private void Split(ReadOnlySpan<double> draws)
    {
        int half = Iterations / 2;
        for (int chain = 0; chain < Chains; chain++)
        {
            ReadOnlySpan<double> whole = draws.Slice(chain * Iterations, Iterations);
            whole[..half].CopyTo(split.Values.AsSpan(2 * chain * half));
            whole[^half..].CopyTo(split.Values.AsSpan((2 * chain + 1) * half));
        }
    }

    private (double Rhat, double EssBulk) RankDiagnostics()
    {
        SplitNormalScores(sorted);
        (double rhat, double bulk, double median) = (split.Rhat(), split.Ess(), sorted.Quantile(0.5));
        if (!double.IsFinite(median))
            return (double.NaN, bulk);
        folded.Fold(sorted, median);
        SplitNormalScores(folded);
        return (Math.Max(rhat, split.Rhat()), bulk);
    }

    /// <summary>Puts each draw's normal score in its place in the split chains. Tied draws share that of their mean rank.</summary>
    private void SplitNormalScores(SortedDraws draws)
    {
        (double[] values, int[] places, double[] scores) = (draws.Values, draws.Labels, split.Values);
        for (int start = 0, ranked = 0; start < values.Length; )
        {
            if (start + 1 < values.Length && values[start + 1] != values[start] && places[start] != Middle)
            {
                scores[places[start++]] = NormalScore(2 * ++ranked);
                continue;
            }
            int end = start,
                tied = 0;
            for (; end < values.Length && values[end] == values[start]; end++)
                tied += places[end] == Middle ? 0 : 1;
            for (; start < end; start++)
                if (places[start] != Middle)
                    scores[places[start]] = NormalScore(2 * ranked + tied + 1);
            ranked += tied;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double NormalScore(int twiceRank)
    {
        ref double score = ref normalScores[twiceRank];
        if (score == 0)
            score = Normal.InvCDF(0, 1, (twiceRank / 2.0 - 0.375) / (split.Values.Length + 0.25));
        return score;
    }

    private double EssOfQuantile(double probability)
    {
        if (!Moments.Vary([sorted.Values[0], sorted.Values[^1]]))
            return double.NaN;
        double quantile = sorted.Quantile(probability);
        Array.Clear(split.Values);
        for (int i = 0; i < sorted.Values.Length && sorted.Values[i] <= quantile; i++)
            if (sorted.Labels[i] != Middle)
                split.Values[sorted.Labels[i]] = 1;
        return split.Ess();
    }

    /// <summary>Half the distance between the draws one standard error of rank either side of the quantile.</summary>
    private double McseOfQuantile(double probability, double ess)
    {
        if (double.IsNaN(ess))
            return double.NaN;
        double[] values = sorted.Values;
        int FirstRankReaching(double level)
        {
            int low = 0,
                high = values.Length;
            while (high - low > 1)
            {
                int middle = (low + high) / 2;
                double reached = SpecialFunctions.BetaRegularized(
                    ess * probability + 1,
                    ess * (1 - probability) + 1,
                    (double)middle / values.Length
                );
                (low, high) = reached >= level ? (low, middle) : (middle, high);
            }
            return high;
        }
        // The standard normal's probabilities at -1 and 1, to the digits that R's posterior uses.
        return (
                values[FirstRankReaching(0.8413447) - 1]
                - values[Math.Max(FirstRankReaching(0.1586553) - 2, 0)]
            ) / 2;
    }

    private double McseOfSd(ReadOnlySpan<double> draws, double mean)
    {
        // The folded draws have served their turn.
        Span<double> squares = folded.Values;
        for (int i = 0; i < draws.Length; i++)
            squares[i] = (draws[i] - mean) * (draws[i] - mean);
        double spread = Moments.Variance(squares) * (squares.Length - 1) / squares.Length;
        return Math.Sqrt(spread / EssOfMean(squares) / (4 * Moments.Mean(squares)));
    }
}

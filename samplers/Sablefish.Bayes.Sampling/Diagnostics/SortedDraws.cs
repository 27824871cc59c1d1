namespace Sablefish.Bayes.Sampling;

/// <summary>Draws in ascending order, each with a label that says where it came from.</summary>
internal sealed class SortedDraws(int count)
{
    private const int SmallBucket = 32;

    private readonly int[] bucketEnds = new int[count + 1];

    public double[] Values { get; } = new double[count];

    public int[] Labels { get; } = new int[count];

    public double Quantile(double probability) => Moments.Quantile(Values, probability);

    /// <summary>Deals the draws into even buckets first, which for a smooth distribution leaves little to compare. None may be NaN.</summary>
    public void Sort(ReadOnlySpan<double> draws, ReadOnlySpan<int> labels)
    {
        (double least, double greatest) = Moments.Range(draws);
        double scale = (count - 1) / (greatest - least);
        Span<double> sorted = Values;
        Span<int> sortedLabels = Labels,
            ends = bucketEnds;
        if (!double.IsFinite(scale) || scale == 0)
        {
            draws.CopyTo(sorted);
            labels.CopyTo(sortedLabels);
            sorted.Sort(sortedLabels);
            return;
        }

        ends.Clear();
        foreach (double draw in draws)
            ends[(int)((draw - least) * scale) + 1]++;
        for (int bucket = 1; bucket < ends.Length; bucket++)
            ends[bucket] += ends[bucket - 1];
        for (int i = 0; i < draws.Length; i++)
        {
            int place = ends[(int)((draws[i] - least) * scale)]++;
            (sorted[place], sortedLabels[place]) = (draws[i], labels[i]);
        }

        int start = 0;
        foreach (int end in ends)
        {
            if (end - start > SmallBucket)
                sorted[start..end].Sort(sortedLabels[start..end]);
            start = end;
        }
        InsertionSort(sorted, sortedLabels);
    }

    /// <summary>Takes the distances of other draws from a finite centre. Merging inwards from both ends gives them in order.</summary>
    public void Fold(SortedDraws draws, double centre)
    {
        double[] values = draws.Values;
        for (int i = count - 1, low = 0, high = i; i >= 0; i--)
        {
            // Arithmetic in place of a branch, which would be mispredicted half the time.
            int takeLow = centre - values[low] > values[high] - centre ? 1 : 0,
                next = high + takeLow * (low - high);
            (Values[i], Labels[i]) = (Math.Abs(values[next] - centre), draws.Labels[next]);
            (low, high) = (low + takeLow, high - 1 + takeLow);
        }
    }

    private static void InsertionSort(Span<double> values, Span<int> labels)
    {
        for (int i = 1; i < values.Length; i++)
        {
            (double value, int label, int place) = (values[i], labels[i], i);
            for (; place > 0 && values[place - 1] > value; place--)
                (values[place], labels[place]) = (values[place - 1], labels[place - 1]);
            (values[place], labels[place]) = (value, label);
        }
    }
}

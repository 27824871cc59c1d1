using Sablefish.Bayes.Sampling;

namespace Sablefish.Bayes.Reports.Figures;

/// <summary>The median and central 95% at each of several places.</summary>
internal sealed record Spread(double[] Lower, double[] Median, double[] Upper);

/// <summary>The shape of a set of draws, for drawing. Values that are not finite are left out.</summary>
internal static class Distribution
{
    private const int GridPoints = 96;

    public static double[] Steps(double first, double last, int count)
    {
        double[] steps = new double[count];
        for (int i = 0; i < count; i++)
            steps[i] = first + (last - first) * i / (count - 1);
        return steps;
    }

    /// <summary>Even steps over all but the far tails of every set.</summary>
    public static double[] Grid(IEnumerable<double[]> sets)
    {
        double low = double.PositiveInfinity,
            high = double.NegativeInfinity,
            least = double.PositiveInfinity;
        foreach (double[] sorted in sets.Select(SortedSample).Where(sorted => sorted.Length > 0))
        {
            low = Math.Min(low, Moments.Quantile(sorted, 0.004));
            high = Math.Max(high, Moments.Quantile(sorted, 0.996));
            least = Math.Min(least, sorted[0]);
        }
        if (low > high)
            (low, high) = (0, 1);
        double room = high > low ? 0.1 * (high - low) : Math.Max(0.05 * Math.Abs(low), 1e-9);
        return Steps(least > 0 ? Math.Max(low - room, 0) : low - room, high + room, GridPoints);
    }

    /// <summary>A Gaussian kernel estimate on an even grid, with Silverman's bandwidth. A draw is shared between two steps.</summary>
    public static double[] Density(double[] draws, double[] grid)
    {
        double[] sorted = SortedSample(draws),
            mass = new double[grid.Length],
            density = new double[grid.Length];
        if (sorted.Length < 2)
            return density;
        double step = grid[1] - grid[0];
        double spread = Math.Min(
            Math.Sqrt(Moments.Variance(sorted)),
            (Moments.Quantile(sorted, 0.75) - Moments.Quantile(sorted, 0.25)) / 1.34
        );
        double bandwidth = Math.Max(1.06 * spread * Math.Pow(sorted.Length, -0.2), step);
        foreach (double draw in draws)
        {
            double place = (draw - grid[0]) / step;
            if (!(place >= 0 && place < grid.Length - 1))
                continue;
            mass[(int)place] += 1 - place % 1;
            mass[(int)place + 1] += place % 1;
        }
        for (int lag = 0; lag < grid.Length && lag * step < 4 * bandwidth; lag++)
        {
            double weight =
                Math.Exp(-0.5 * Math.Pow(lag * step / bandwidth, 2))
                / (Math.Sqrt(2 * Math.PI) * bandwidth * draws.Length);
            for (int i = 0; i + lag < grid.Length; i++)
            {
                density[i] += weight * mass[i + lag];
                if (lag > 0)
                    density[i + lag] += weight * mass[i];
            }
        }
        return density;
    }

    public static (double[] Centres, double[] Counts, double Width) Histogram(
        double[] values,
        int bins,
        (double Low, double High)? ends
    )
    {
        double[] finite = Array.FindAll(values, double.IsFinite),
            counts = new double[bins];
        (double low, double high) = ends ?? (finite.Length > 0 ? Moments.Range(finite) : (0, 1));
        double width = high > low ? (high - low) / bins : 1;
        foreach (double value in finite)
            counts[(int)Math.Clamp((value - low) / width, 0, bins - 1)]++;
        return ([.. Enumerable.Range(0, bins).Select(bin => low + (bin + 0.5) * width)], counts, width);
    }

    /// <summary>The spread over the rows, at each place in them.</summary>
    public static Spread Envelope(IReadOnlyList<double[]> rows)
    {
        int places = rows[0].Length;
        double[] lower = new double[places],
            median = new double[places],
            upper = new double[places],
            buffer = new double[rows.Count];
        for (int i = 0; i < places; i++)
        {
            int count = 0;
            for (int row = 0; row < rows.Count; row++)
                if (double.IsFinite(rows[row][i]))
                    buffer[count++] = rows[row][i];
            Span<double> sorted = buffer.AsSpan(0, count);
            sorted.Sort();
            (lower[i], median[i], upper[i]) =
                count == 0
                    ? (double.NaN, double.NaN, double.NaN)
                    : (
                        Moments.Quantile(sorted, 0.025),
                        Moments.Quantile(sorted, 0.5),
                        Moments.Quantile(sorted, 0.975)
                    );
        }
        return new(lower, median, upper);
    }

    /// <summary>Evenly spaced values, no more than <paramref name="most"/>.</summary>
    public static double[] Thin(ReadOnlySpan<double> values, int most)
    {
        double[] kept = new double[Math.Min(most, values.Length)];
        for (int i = 0; i < kept.Length; i++)
            kept[i] = values[(int)((long)i * values.Length / kept.Length)];
        return kept;
    }

    // A thousand draws are enough to choose a range and a bandwidth.
    private static double[] SortedSample(double[] draws)
    {
        double[] sample = Array.FindAll(Thin(draws, 1000), double.IsFinite);
        Array.Sort(sample);
        return sample;
    }
}

using System.Numerics;
using System.Runtime.InteropServices;

namespace Sablefish.Bayes.Sampling;

/// <summary>Sums whose order of addition depends on length alone. TensorPrimitives' order also depends on memory alignment.</summary>
internal static class Moments
{
    /// <summary>Sums about the first value, so that a constant's mean is exact and a large offset costs no digits.</summary>
    public static double Mean(ReadOnlySpan<double> values)
    {
        if (values.IsEmpty)
            return double.NaN;
        double origin = double.IsFinite(values[0]) ? values[0] : 0;
        Vector<double> sums = default;
        foreach (Vector<double> block in MemoryMarshal.Cast<double, Vector<double>>(values))
            sums += block - new Vector<double>(origin);
        double sum = Vector.Sum(sums);
        foreach (double value in Remainder(values))
            sum += value - origin;
        return origin + sum / values.Length;
    }

    /// <summary>Divides by the count less one.</summary>
    public static double Variance(ReadOnlySpan<double> values)
    {
        double mean = Mean(values);
        Vector<double> sums = default;
        foreach (Vector<double> block in MemoryMarshal.Cast<double, Vector<double>>(values))
        {
            Vector<double> deviation = block - new Vector<double>(mean);
            sums += deviation * deviation;
        }
        double sum = Vector.Sum(sums);
        foreach (double value in Remainder(values))
            sum += (value - mean) * (value - mean);
        return values.Length < 2 ? double.NaN : sum / (values.Length - 1);
    }

    /// <summary>The sum of each value's product with the one <paramref name="lag"/> places later.</summary>
    public static double LaggedProduct(ReadOnlySpan<double> values, int lag)
    {
        ReadOnlySpan<Vector<double>> early = MemoryMarshal.Cast<double, Vector<double>>(values[..^lag]);
        ReadOnlySpan<Vector<double>> late = MemoryMarshal.Cast<double, Vector<double>>(values[lag..]);
        Vector<double> even = default,
            odd = default;
        int block = 0;
        for (; block + 1 < early.Length; block += 2)
        {
            even += early[block] * late[block];
            odd += early[block + 1] * late[block + 1];
        }
        double sum = Vector.Sum(even + odd);
        for (int i = block * Vector<double>.Count; i + lag < values.Length; i++)
            sum += values[i] * values[i + lag];
        return sum;
    }

    /// <summary>The least and greatest value. Both are NaN if any value is.</summary>
    public static (double Least, double Greatest) Range(ReadOnlySpan<double> values)
    {
        Vector<double> lows = new(double.PositiveInfinity),
            highs = new(double.NegativeInfinity);
        foreach (Vector<double> block in MemoryMarshal.Cast<double, Vector<double>>(values))
            (lows, highs) = (Vector.Min(lows, block), Vector.Max(highs, block));
        double least = double.PositiveInfinity,
            greatest = double.NegativeInfinity;
        for (int lane = 0; lane < Vector<double>.Count; lane++)
            (least, greatest) = (Math.Min(least, lows[lane]), Math.Max(greatest, highs[lane]));
        foreach (double value in Remainder(values))
            (least, greatest) = (Math.Min(least, value), Math.Max(greatest, value));
        return (least, greatest);
    }

    /// <summary>Whether the values are finite and span at least the spacing of doubles at 1.</summary>
    public static bool Vary(ReadOnlySpan<double> values)
    {
        (double least, double greatest) = Range(values);
        return double.IsFinite(least)
            && double.IsFinite(greatest)
            && greatest - least >= 2.220446049250313e-16;
    }

    /// <summary>Interpolates linearly between sorted values (R's type 7).</summary>
    public static double Quantile(ReadOnlySpan<double> sorted, double probability)
    {
        double position = 1 + (sorted.Length - 1) * probability,
            share = position - Math.Floor(position);
        double below = sorted[(int)position - 1],
            above = sorted[(int)Math.Ceiling(position) - 1];
        return below == above ? below : (1 - share) * below + share * above;
    }

    private static ReadOnlySpan<double> Remainder(ReadOnlySpan<double> values) =>
        values[^(values.Length % Vector<double>.Count)..];
}

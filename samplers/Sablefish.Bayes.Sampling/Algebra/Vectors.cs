using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Sablefish.Bayes.Sampling.Algebra;

/// <summary>Vector arithmetic whose rounding does not depend on where in memory an array happens to lie.</summary>
internal static class Vectors
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        ReadOnlySpan<Vector<double>> x = MemoryMarshal.Cast<double, Vector<double>>(a),
            y = MemoryMarshal.Cast<double, Vector<double>>(b);
        Vector<double> even = default,
            odd = default;
        int i = 0;
        for (; i + 1 < x.Length; i += 2)
        {
            even = Vector.MultiplyAddEstimate(x[i], y[i], even);
            odd = Vector.MultiplyAddEstimate(x[i + 1], y[i + 1], odd);
        }

        double sum = Vector.Sum(even + odd);
        for (i *= Vector<double>.Count; i < a.Length; i++)
            sum += a[i] * b[i];
        return sum;
    }

    /// <summary>sum += scale x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddScaled(ReadOnlySpan<double> x, double scale, Span<double> sum)
    {
        ReadOnlySpan<Vector<double>> from = MemoryMarshal.Cast<double, Vector<double>>(x);
        Span<Vector<double>> to = MemoryMarshal.Cast<double, Vector<double>>(sum);
        Vector<double> factor = new(scale);
        for (int i = 0; i < from.Length; i++)
            to[i] = Vector.MultiplyAddEstimate(from[i], factor, to[i]);
        for (int i = from.Length * Vector<double>.Count; i < x.Length; i++)
            sum[i] += scale * x[i];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Scale(Span<double> x, double scale)
    {
        Span<Vector<double>> whole = MemoryMarshal.Cast<double, Vector<double>>(x);
        foreach (ref Vector<double> vector in whole)
            vector *= scale;
        foreach (ref double value in x[(whole.Length * Vector<double>.Count)..])
            value *= scale;
    }

    public static double Norm(ReadOnlySpan<double> x) => Math.Sqrt(Dot(x, x));
}

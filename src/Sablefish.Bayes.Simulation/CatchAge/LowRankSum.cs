using System.Numerics;
using System.Runtime.CompilerServices;

namespace Sablefish.Bayes.Simulation.CatchAge;

/// <summary>A square matrix that is a diagonal plus a few outer products. It multiplies one vector in each lane.</summary>
internal sealed class LowRankSum(int size)
{
    private readonly List<(double[] Left, double[] Right)> terms = [];
    private int rank;

    public double[] Diagonal { get; } = new double[size];

    public void Reset(double diagonal)
    {
        Array.Fill(Diagonal, diagonal);
        rank = 0;
    }

    /// <summary>Adds left × rightᵀ, for the caller to fill in.</summary>
    public (double[] Left, double[] Right) AddTerm()
    {
        if (rank == terms.Count)
            terms.Add((new double[size], new double[size]));
        return terms[rank++];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Dot(ReadOnlySpan<double> weights, ReadOnlySpan<Vector<double>> x)
    {
        Vector<double> even = default,
            odd = default;
        int i = 0;
        for (; i + 1 < weights.Length; i += 2)
            (even, odd) = (even + x[i] * weights[i], odd + x[i + 1] * weights[i + 1]);
        return i < weights.Length ? even + odd + x[i] * weights[i] : even + odd;
    }

    /// <summary>sum += this x, or its transpose times x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddProduct(ReadOnlySpan<Vector<double>> x, Span<Vector<double>> sum, bool transposed = false)
    {
        double[] diagonal = Diagonal;
        for (int i = 0; i < diagonal.Length; i++)
            sum[i] += x[i] * diagonal[i];
        for (int k = 0; k < rank; k++)
        {
            (double[] left, double[] right) = terms[k];
            if (transposed)
                (left, right) = (right, left);
            Vector<double> dot = Dot(right, x);
            for (int i = 0; i < left.Length; i++)
                sum[i] += dot * left[i];
        }
    }
}

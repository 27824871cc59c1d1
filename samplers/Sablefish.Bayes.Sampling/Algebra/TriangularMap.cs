using System.Runtime.CompilerServices;
using Sablefish.Bayes.Autodiff.Vectors;

namespace Sablefish.Bayes.Sampling.Algebra;

/// <summary>
/// Multiplies vectors by a lower triangular matrix, or by its transpose. It has one copy of the elements, as floats, which leaves the
/// cache to the model. The arithmetic is in doubles, so the map is exactly linear.
/// </summary>
internal sealed unsafe class TriangularMap
{
    private static readonly int PanelRows = 4 * (int)Processor.Widest;

    [ThreadStatic]
    private static AlignedArray<double>? partialSums;

    // For each few rows, the columns that are not all zero.
    private readonly (int From, int To)[] panels;
    private readonly AlignedArray<float> elements;
    private readonly int size;

    /// <summary>Packs each few rows column by column, without the zeros at either end.</summary>
    public TriangularMap(Matrix matrix)
    {
        size = matrix.Rows;
        panels =
        [
            .. Enumerable
                .Range(0, size)
                .Chunk(PanelRows)
                .Select(rows =>
                    (
                        From: Math.Max(0, rows.Min(row => matrix.Row(row).IndexOfAnyExcept(0.0))),
                        To: rows[^1] + 1
                    )
                ),
        ];
        elements = new(PanelRows * panels.Sum(panel => panel.To - panel.From));
        Span<float> rest = elements.Span;
        for (int panel = 0; panel < panels.Length; panel++)
        {
            (int from, int to) = panels[panel];
            for (int i = 0; i < PanelRows && panel * PanelRows + i < size; i++)
            {
                Span<double> row = matrix.Row(panel * PanelRows + i)[from..to];
                for (int j = 0; j < row.Length; j++)
                    rest[j * PanelRows + i] = (float)row[j];
            }

            rest = rest[(PanelRows * (to - from))..];
        }
    }

    public void Apply(ReadOnlySpan<double> x, Span<double> result, bool transposed = false)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(x.Length, size);
        if (Processor.Widest == LaneWidth.Eight)
            Apply<Lanes512>(x, result, transposed);
        else if (Processor.Widest == LaneWidth.Four)
            Apply<Lanes256>(x, result, transposed);
        else
            Apply<Lanes128>(x, result, transposed);
        GC.KeepAlive(elements);
    }

    private void Apply<TV>(ReadOnlySpan<double> x, Span<double> result, bool transposed)
        where TV : struct, ILanes<TV>, IWideningLanes<TV>
    {
        if (transposed)
            MultiplyTransposed<TV>(x, result);
        else
            Multiply<TV>(x, result);
    }

    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Multiply<TV>(ReadOnlySpan<double> x, Span<double> result)
        where TV : struct, ILanes<TV>, IWideningLanes<TV>
    {
        double* sums = stackalloc double[32];
        float* element = elements.Pointer;
        foreach ((int from, int to) in panels)
        {
            TV s0 = default,
                s1 = default,
                s2 = default,
                s3 = default;
            foreach (double value in x[from..to])
            {
                TV factor = value;
                s0 = TV.MultiplyAdd(TV.Widen(element), factor, s0);
                s1 = TV.MultiplyAdd(TV.Widen(element + TV.Count), factor, s1);
                s2 = TV.MultiplyAdd(TV.Widen(element + 2 * TV.Count), factor, s2);
                s3 = TV.MultiplyAdd(TV.Widen(element + 3 * TV.Count), factor, s3);
                element += 4 * TV.Count;
            }

            TV.Store(s0, sums);
            TV.Store(s1, sums + TV.Count);
            TV.Store(s2, sums + 2 * TV.Count);
            TV.Store(s3, sums + 3 * TV.Count);
            int count = Math.Min(4 * TV.Count, result.Length);
            new Span<double>(sums, count).CopyTo(result);
            result = result[count..];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MultiplyTransposed<TV>(ReadOnlySpan<double> x, Span<double> result)
        where TV : struct, ILanes<TV>, IWideningLanes<TV>
    {
        // A vector of partial sums for each column, whose lanes are added up once, at the end.
        if (partialSums is null || partialSums.Span.Length < size * TV.Count)
            partialSums = new(size * TV.Count);
        partialSums.Span[..(size * TV.Count)].Clear();
        double* sums = partialSums.Pointer;
        double* rows = stackalloc double[32];
        float* element = elements.Pointer;
        foreach ((int from, int to) in panels)
        {
            int count = Math.Min(4 * TV.Count, x.Length);
            if (count < 4 * TV.Count)
                new Span<double>(rows, 32).Clear();
            x[..count].CopyTo(new(rows, count));
            x = x[count..];
            TV x0 = TV.Load(rows),
                x1 = TV.Load(rows + TV.Count),
                x2 = TV.Load(rows + 2 * TV.Count),
                x3 = TV.Load(rows + 3 * TV.Count);
            for (double* sum = sums + from * TV.Count; sum < sums + to * TV.Count; sum += TV.Count)
            {
                TV total = TV.MultiplyAdd(TV.Widen(element), x0, TV.Load(sum));
                total = TV.MultiplyAdd(TV.Widen(element + TV.Count), x1, total);
                total = TV.MultiplyAdd(TV.Widen(element + 2 * TV.Count), x2, total);
                TV.Store(TV.MultiplyAdd(TV.Widen(element + 3 * TV.Count), x3, total), sum);
                element += 4 * TV.Count;
            }
        }

        fixed (double* totals = result[..size])
        {
            for (int column = 0; column < size; column++)
                TV.StoreOne(TV.Sum(TV.Load(sums + column * TV.Count)), totals + column);
        }
    }
}

using System.Runtime.CompilerServices;
using Sablefish.Bayes.Autodiff.Vectors;

namespace Sablefish.Bayes.Autodiff.Operations;

/// <summary>A product in which each row of a meets the whole of b.</summary>
internal abstract class Bilinear(Node a, Node b, int columns) : Operation(a.Rows, columns, a, b)
{
    public override object Meaning => nameof(Bilinear);

    public override int? WorkPerRow => Inputs[1].Rows * Inputs[1].Stride / 8;

    public override bool ReverseReads(int input) => Inputs[1 - input].Varies;

    public override bool? FollowsRows(int input) => input == 0;
}

/// <summary>y = a b.</summary>
internal sealed class Product(Node a, Node b) : Bilinear(a, b, b.Columns)
{
    public override Step Bind<TV>(Operand result, Operand[] inputs) =>
        new Bound<TV>(inputs[0], inputs[1], result);

    private sealed class Bound<TV>(Operand a, Operand b, Operand y) : Step
        where TV : struct, ILanes<TV>
    {
        private readonly Block aTransposed = a.Value.Transposed;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override void Forward() => Products.Combine<TV>(a.Value, b.Value, y.Value, add: false);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override void Reverse()
        {
            if (a.HasAdjoint)
                Products.Dots<TV>(y.Adjoint, b.Value, a.Adjoint, a.Adds);
            if (b.HasAdjoint)
                Products.Combine<TV>(aTransposed, y.Adjoint, b.Adjoint, b.Adds);
        }
    }
}

/// <summary>y = a bᵀ.</summary>
internal sealed class RowDots(Node a, Node b) : Bilinear(a, b, b.Rows)
{
    public override Step Bind<TV>(Operand result, Operand[] inputs) =>
        new Bound<TV>(inputs[0], inputs[1], result);

    private sealed class Bound<TV>(Operand a, Operand b, Operand y) : Step
        where TV : struct, ILanes<TV>
    {
        private readonly Block dyTransposed = y.Adjoint.Transposed;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override void Forward() => Products.Dots<TV>(a.Value, b.Value, y.Value, add: false);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override void Reverse()
        {
            if (a.HasAdjoint)
                Products.Combine<TV>(y.Adjoint, b.Value, a.Adjoint, a.Adds);
            if (b.HasAdjoint)
                Products.Combine<TV>(dyTransposed, a.Value, b.Adjoint, b.Adds);
        }
    }
}

/// <summary>y = a b for a constant b, skipping the zeros outside its band.</summary>
internal sealed class BandedProduct : Operation
{
    private readonly int[] band,
        transposedBand;

    public BandedProduct(Node a, Constant b)
        : this(a, b, Transpose(b)) { }

    private BandedProduct(Node a, Constant b, Constant transposed)
        : base(a.Rows, b.Columns, a, b, transposed) => (band, transposedBand) = (Band(b), Band(transposed));

    public override object Meaning => nameof(BandedProduct);

    public override int? WorkPerRow => Inputs[1].Rows * Stride / 8;

    public override Step Bind<TV>(Operand result, Operand[] inputs) =>
        new Bound<TV>(this, inputs[0], inputs[1].Value, inputs[2].Value, result);

    private static Constant Transpose(Constant b) =>
        new(
            b.Columns,
            b.Rows,
            [
                .. Enumerable
                    .Range(0, b.Values.Length)
                    .Select(i => b.Values[i % b.Rows * b.Columns + i / b.Rows]),
            ]
        );

    private static int[] Band(Constant b)
    {
        int[] band = new int[b.Stride / 4];
        for (int column = 0; column < b.Columns; column += 8)
        {
            bool Used(int row) =>
                b
                    .Values.AsSpan(row * b.Columns + column, Math.Min(8, b.Columns - column))
                    .ContainsAnyExcept(0.0);
            int first = 0,
                end = b.Rows;
            while (first < end && !Used(first))
                first++;
            while (end > first && !Used(end - 1))
                end--;
            (band[column / 4], band[column / 4 + 1]) = (first, end);
        }

        return band;
    }

    private sealed class Bound<TV>(BandedProduct product, Operand a, Block b, Block transposed, Operand y)
        : Step
        where TV : struct, ILanes<TV>
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override void Forward() =>
            Products.CombineBand<TV>(a.Value, b, y.Value, add: false, product.band);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override void Reverse() =>
            Products.CombineBand<TV>(y.Adjoint, transposed, a.Adjoint, a.Adds, product.transposedBand);
    }
}

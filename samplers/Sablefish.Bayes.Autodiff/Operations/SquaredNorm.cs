using System.Runtime.CompilerServices;
using Sablefish.Bayes.Autodiff.Vectors;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Sablefish.Bayes.Autodiff.Operations;

/// <summary>The sum of the squares of all elements, which nearly every likelihood ends in.</summary>
internal sealed class SquaredNorm(Node x) : Operation(1, 1, x)
{
    public override int? WorkPerRow => Inputs[0].Rows * Inputs[0].Stride / 8;

    public override bool ReverseReads(int input) => true;

    public override Step Bind<TV>(Operand result, Operand[] inputs) => new Bound<TV>(inputs[0], result);

    private sealed unsafe class Bound<TV>(Operand source, Operand result) : Step
        where TV : struct, ILanes<TV>
    {
        [MethodImpl(AggressiveOptimization)]
        public override void Forward()
        {
            double* x = source.Value.Data;
            nint tail = (source.Value.Columns - 1) & -TV.Count;
            TV mask = TV.FirstLanes(source.Value.Columns - (int)tail),
                total = default;
            for (int row = source.Value.Rows; row > 0; row--, x += source.Value.RowStep)
            {
                TV last = TV.Load(x + tail) & mask,
                    sum = last * last;
                for (nint j = 0; j < tail; j += TV.Count)
                    sum = TV.MultiplyAdd(TV.Load(x + j), TV.Load(x + j), sum);
                total += sum;
            }

            TV.Store(TV.Sum(total), result.Value.Data);
        }

        [MethodImpl(AggressiveOptimization)]
        public override void Reverse()
        {
            double* x = source.Value.Data,
                dx = source.Adjoint.Data;
            TV twice = TV.Spread(result.Adjoint.Data) * 2.0;
            bool adds = source.Adds;
            nint end = source.Value.Extent;
            for (nint i = 0; i < end; i += TV.Count)
                LaneMath.Deposit(twice * TV.Load(x + i), dx + i, adds);
        }
    }
}

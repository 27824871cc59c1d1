using CsCheck;
using Sablefish.Bayes.Autodiff.Fusion;
using Sablefish.Bayes.Autodiff.Vectors;

namespace Sablefish.Bayes.Autodiff.Tests;

public unsafe class KernelTests
{
    private const int Rows = 96,
        Columns = 8;

    [Fact]
    public void AKernelThatOverwritesItsInputsAndRunsOutOfRegistersGivesTheSameBits() =>
        Gen.Int.Sample(
            seed =>
            {
                AlignedArray<double> expected = new(Rows * Columns),
                    actual = new(Rows * Columns);
                var random = new Random(seed);
                for (int i = 0; i < Rows * Columns; i++)
                    expected.Span[i] = actual.Span[i] = random.NextDouble() - 0.5;
                var trace = new Trace((nint)actual.Pointer);
                trace.Declare(new(actual.Pointer, Rows, Columns, Columns), outlives: true);
                Traced.Into(trace, () => Tangle<Traced>(actual.Pointer, seed));

                Kernel kernel = KernelWriter.Compile(trace);
                var (scratch, offset) = (new AlignedArray<double>(kernel.ScratchLength), 0);
                kernel.Method(actual.Pointer, &offset, kernel.Constants.Pointer, scratch.Pointer);
                GC.KeepAlive((kernel, scratch));

                if (Processor.Widest == LaneWidth.Eight)
                    Tangle<Lanes512>(expected.Pointer, seed);
                else if (Processor.Widest == LaneWidth.Four)
                    Tangle<Lanes256>(expected.Pointer, seed);
                else
                    Tangle<Lanes128>(expected.Pointer, seed);
                Assert.NotEqual(0, kernel.ScratchLength);
                Assert.Equal(expected.Span.ToArray(), actual.Span.ToArray());
            },
            iter: 20
        );

    /// <summary>Reads and writes rows at random, and uses values long after their rows were overwritten.</summary>
    private static void Tangle<TV>(double* memory, int seed)
        where TV : struct, ILanes<TV>
    {
        var random = new Random(seed);
        List<TV> values = [TV.Load(memory), 0.25];
        TV Any() => values[random.Next(values.Count)];
        for (int step = 0; step < 1000; step++)
        {
            double* row = memory + Columns * random.Next(Rows);
            values.Add(
                random.Next(7) switch
                {
                    0 => TV.Load(row),
                    1 => TV.Spread(row + 1),
                    2 => Any() - Any(),
                    3 => TV.MultiplyAdd(Any(), Any(), Any()),
                    4 => TV.IfLess(Any(), Any(), Any(), Any()),
                    5 => TV.Sum(Any()) * 0.1,
                    _ => Any() * values[^1],
                }
            );
            if (random.Next(4) == 0)
                TV.Store(Any(), row);
        }
    }
}

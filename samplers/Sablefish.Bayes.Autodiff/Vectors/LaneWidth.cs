using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Sablefish.Bayes.Autodiff.Vectors;

/// <summary>Doubles in a vector.</summary>
internal enum LaneWidth
{
    Two = 2,
    Four = 4,
    Eight = 8,
}

internal static class Processor
{
    // Vector512.IsHardwareAccelerated is false on older Xeons, which slow their clock for AVX-512, though a fit gains a fifth there.
    public static LaneWidth Widest =>
        Avx512F.IsSupported ? LaneWidth.Eight
        : Vector256.IsHardwareAccelerated ? LaneWidth.Four
        : LaneWidth.Two;
}

using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Sablefish.Bayes.Autodiff.Vectors;

/// <summary>
/// Exp and log to about two units in the last place, with no branch. The runtime's versions fall back on scalar code
/// when any lane is out of range, as the padding at the end of a row often is.
/// </summary>
internal static unsafe class LaneMath
{
    // ln 2 in two parts, the first with enough trailing zeros that its product with an exponent is exact.
    private const double Ln2High = 6.93147180369123816490e-01,
        Ln2Low = 1.90821492927058770002e-10;
    private const double SmallestNormal = 2.2250738585072014e-308,
        TwoTo52 = 4503599627370496;
    private const long OneBits = 0x3FF0000000000000,
        RootHalfBits = 0x3FE6A09E667F3BCD,
        FractionBits = 0x000FFFFFFFFFFFFF;

    /// <summary>Below -708 the result is 0, and above 709 infinite.</summary>
    [MethodImpl(AggressiveInlining)]
    public static TV Exp<TV>(TV x)
        where TV : struct, ILanes<TV>
    {
        // Adding 1.5 * 2^52 rounds x / ln 2 to a whole number n, and leaves n + 1023 in the low bits.
        TV rounder = 1.5 * TwoTo52 + 1023;
        TV rounded = TV.MultiplyAdd(x, 1.4426950408889634, rounder);
        TV n = rounded - rounder;
        TV r = TV.MultiplyAdd(n, -Ln2Low, TV.MultiplyAdd(n, -Ln2High, x));

        // Taylor's series in three interleaved parts, because a year's survival waits on this chain of operations.
        TV r2 = r * r,
            r4 = r2 * r2;
        TV low = TV.MultiplyAdd(TV.MultiplyAdd(r, 1.0 / 24, 1.0 / 6), r2, TV.MultiplyAdd(r, 0.5, 1.0));
        TV middle = TV.MultiplyAdd(
            TV.MultiplyAdd(r, 1.0 / 40320, 1.0 / 5040),
            r2,
            TV.MultiplyAdd(r, 1.0 / 720, 1.0 / 120)
        );
        TV high = TV.MultiplyAdd(
            TV.MultiplyAdd(r, 1.0 / 479001600, 1.0 / 39916800),
            r2,
            TV.MultiplyAdd(r, 1.0 / 3628800, 1.0 / 362880)
        );
        TV y =
            TV.MultiplyAdd(TV.MultiplyAdd(TV.MultiplyAdd(high, r4, middle), r4, low), r, 1.0)
            * (rounded << 52);
        return TV.IfLess(x, -708.0, 0.0, TV.IfLess(709.0, x, double.PositiveInfinity, y));
    }

    /// <summary>A subnormal number counts as 0.</summary>
    [MethodImpl(AggressiveInlining)]
    public static TV Log<TV>(TV x)
        where TV : struct, ILanes<TV>
    {
        // x = 2^e m with m between the roots of 1/2 and 2; then ln m = 2 atanh s.
        TV carried = TV.AddBits(x, OneBits - RootHalfBits);
        TV e = ((carried >>> 52) | TwoTo52) - (TwoTo52 + 1023);
        TV m = TV.AddBits(carried & BitConverter.Int64BitsToDouble(FractionBits), RootHalfBits);
        TV s = (m - 1.0) / (m + 1.0),
            s2 = s * s,
            s4 = s2 * s2;
        TV even = TV.MultiplyAdd(
            TV.MultiplyAdd(TV.MultiplyAdd(TV.MultiplyAdd(s4, 2.0 / 19, 2.0 / 15), s4, 2.0 / 11), s4, 2.0 / 7),
            s4,
            2.0 / 3
        );
        TV odd = TV.MultiplyAdd(
            TV.MultiplyAdd(TV.MultiplyAdd(s4, 2.0 / 17, 2.0 / 13), s4, 2.0 / 9),
            s4,
            2.0 / 5
        );
        TV series = TV.MultiplyAdd(TV.MultiplyAdd(odd, s2, even), s2, 2.0);
        TV y = TV.MultiplyAdd(e, Ln2High, TV.MultiplyAdd(series, s, e * Ln2Low));
        TV tiny = TV.IfLess(x, 0.0, double.NaN, double.NegativeInfinity);
        return TV.IfLess(x, SmallestNormal, tiny, TV.IfLess(x, double.PositiveInfinity, y, x));
    }

    /// <summary>Writes a value, or adds it to what is there.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Deposit<TV>(TV value, double* destination, bool add)
        where TV : struct, ILanes<TV>
    {
        if (add)
            value += TV.Load(destination);
        TV.Store(value, destination);
    }

    /// <summary>As <see cref="Deposit"/>, for one double from a vector whose lanes are all equal.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void DepositOne<TV>(TV value, double* destination, bool add)
        where TV : struct, ILanes<TV>
    {
        if (add)
            value += TV.Spread(destination);
        TV.StoreOne(value, destination);
    }
}

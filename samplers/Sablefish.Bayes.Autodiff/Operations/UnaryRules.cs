using System.Runtime.CompilerServices;
using Sablefish.Bayes.Autodiff.Vectors;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Sablefish.Bayes.Autodiff.Operations;

internal readonly record struct Affine(double Scale, double Offset) : IUnaryRule
{
    [MethodImpl(AggressiveInlining)]
    public TV Value<TV>(TV x)
        where TV : struct, ILanes<TV> => TV.MultiplyAdd(x, Scale, Offset);

    [MethodImpl(AggressiveInlining)]
    public TV Adjoint<TV>(TV x, TV dy)
        where TV : struct, ILanes<TV> => dy * Scale;
}

/// <summary>exp(rate x).</summary>
internal readonly record struct Exponential(double Rate) : IUnaryRule
{
    public static int? Work => 4;

    public static bool ReadsResult => true;

    [MethodImpl(AggressiveInlining)]
    public TV Value<TV>(TV x)
        where TV : struct, ILanes<TV> => LaneMath.Exp(x * Rate);

    [MethodImpl(AggressiveInlining)]
    public TV Adjoint<TV>(TV y, TV dy)
        where TV : struct, ILanes<TV> => dy * y * Rate;
}

internal readonly struct Logarithm : IUnaryRule
{
    public static int? Work => 4;

    public static bool ReadsInput => true;

    [MethodImpl(AggressiveInlining)]
    public TV Value<TV>(TV x)
        where TV : struct, ILanes<TV> => LaneMath.Log(x);

    [MethodImpl(AggressiveInlining)]
    public TV Adjoint<TV>(TV x, TV dy)
        where TV : struct, ILanes<TV> => dy / x;
}

internal readonly struct SquareRoot : IUnaryRule
{
    public static bool ReadsResult => true;

    [MethodImpl(AggressiveInlining)]
    public TV Value<TV>(TV x)
        where TV : struct, ILanes<TV> => TV.Sqrt(x);

    [MethodImpl(AggressiveInlining)]
    public TV Adjoint<TV>(TV y, TV dy)
        where TV : struct, ILanes<TV> => dy / (y + y);
}

internal readonly struct Squaring : IUnaryRule
{
    public static bool ReadsInput => true;

    [MethodImpl(AggressiveInlining)]
    public TV Value<TV>(TV x)
        where TV : struct, ILanes<TV> => x * x;

    [MethodImpl(AggressiveInlining)]
    public TV Adjoint<TV>(TV x, TV dy)
        where TV : struct, ILanes<TV> => dy * (x + x);
}

internal readonly struct InverseLogit : IUnaryRule
{
    public static int? Work => 4;

    public static bool ReadsResult => true;

    [MethodImpl(AggressiveInlining)]
    public TV Value<TV>(TV x)
        where TV : struct, ILanes<TV> => 1.0 / (1.0 + LaneMath.Exp(0.0 - x));

    [MethodImpl(AggressiveInlining)]
    public TV Adjoint<TV>(TV y, TV dy)
        where TV : struct, ILanes<TV> => dy * y * (1.0 - y);
}

/// <summary>Stirling's series, which below 10 is taken at x + 10 and brought back by the product x (x + 1) ... (x + 9).</summary>
internal readonly struct LogarithmOfGamma : IUnaryRule
{
    private const double Shift = 10,
        HalfLogTwoPi = 0.91893853320467274178;

    public static int? Work => 10;

    public static bool ReadsInput => true;

    [MethodImpl(AggressiveInlining)]
    public TV Value<TV>(TV x)
        where TV : struct, ILanes<TV>
    {
        TV y = TV.IfLess(x, Shift, x + Shift, x),
            inverse = 1.0 / y,
            w = inverse * inverse;
        TV series = TV.MultiplyAdd(
            TV.MultiplyAdd(TV.MultiplyAdd(w, 1.0 / 156, -691.0 / 360360), w, 1.0 / 1188),
            w,
            -1.0 / 1680
        );
        series = TV.MultiplyAdd(
            TV.MultiplyAdd(TV.MultiplyAdd(series, w, 1.0 / 1260), w, -1.0 / 360),
            w,
            1.0 / 12
        );

        // The ten factors, taken in pairs from the two ends.
        TV t = x * (x + 9.0),
            product = t * (t + 8.0) * ((t + 14.0) * (t + 18.0)) * (t + 20.0);
        TV stirling = TV.MultiplyAdd(
            y - 0.5,
            LaneMath.Log(y) - 1.0,
            TV.MultiplyAdd(series, inverse, HalfLogTwoPi - 0.5)
        );
        return TV.IfLess(0.0, x, stirling - LaneMath.Log(TV.IfLess(x, Shift, product, 1.0)), double.NaN);
    }

    [MethodImpl(AggressiveInlining)]
    public TV Adjoint<TV>(TV x, TV dy)
        where TV : struct, ILanes<TV>
    {
        TV y = TV.IfLess(x, Shift, x + Shift, x),
            inverse = 1.0 / y,
            w = inverse * inverse;
        TV series = TV.MultiplyAdd(
            TV.MultiplyAdd(TV.MultiplyAdd(w, 1.0 / 12, -691.0 / 32760), w, 1.0 / 132),
            w,
            -1.0 / 240
        );
        series = TV.MultiplyAdd(
            TV.MultiplyAdd(TV.MultiplyAdd(series, w, 1.0 / 252), w, -1.0 / 120),
            w,
            1.0 / 12
        );

        // The product is t^5 + 60 t^4 + 1308 t^3 + 12176 t^2 + 40320 t.
        TV t = x * (x + 9.0),
            product = t * (t + 8.0) * ((t + 14.0) * (t + 18.0)) * (t + 20.0);
        TV slope = TV.MultiplyAdd(
            TV.MultiplyAdd(TV.MultiplyAdd(TV.MultiplyAdd(t, 5.0, 240.0), t, 3924.0), t, 24352.0),
            t,
            40320.0
        );
        TV shifted = TV.IfLess(x, Shift, TV.MultiplyAdd(x, 2.0, 9.0) * slope / product, 0.0);
        return dy
            * TV.IfLess(
                0.0,
                x,
                LaneMath.Log(y) - TV.MultiplyAdd(series, w, 0.5 * inverse) - shifted,
                double.NaN
            );
    }
}

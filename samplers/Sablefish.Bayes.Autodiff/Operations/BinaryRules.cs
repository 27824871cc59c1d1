using System.Runtime.CompilerServices;
using Sablefish.Bayes.Autodiff.Vectors;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Sablefish.Bayes.Autodiff.Operations;

internal readonly struct Addition : IBinaryRule
{
    [MethodImpl(AggressiveInlining)]
    public static TV Value<TV>(TV a, TV b)
        where TV : struct, ILanes<TV> => a + b;

    [MethodImpl(AggressiveInlining)]
    public static TV Left<TV>(TV a, TV b, TV dy)
        where TV : struct, ILanes<TV> => dy;

    [MethodImpl(AggressiveInlining)]
    public static TV Right<TV>(TV a, TV b, TV dy)
        where TV : struct, ILanes<TV> => dy;
}

internal readonly struct Subtraction : IBinaryRule
{
    [MethodImpl(AggressiveInlining)]
    public static TV Value<TV>(TV a, TV b)
        where TV : struct, ILanes<TV> => a - b;

    [MethodImpl(AggressiveInlining)]
    public static TV Left<TV>(TV a, TV b, TV dy)
        where TV : struct, ILanes<TV> => dy;

    [MethodImpl(AggressiveInlining)]
    public static TV Right<TV>(TV a, TV b, TV dy)
        where TV : struct, ILanes<TV> => 0.0 - dy;
}

internal readonly struct Multiplication : IBinaryRule
{
    public static bool ReadsInputs => true;

    [MethodImpl(AggressiveInlining)]
    public static TV Value<TV>(TV a, TV b)
        where TV : struct, ILanes<TV> => a * b;

    [MethodImpl(AggressiveInlining)]
    public static TV Left<TV>(TV a, TV b, TV dy)
        where TV : struct, ILanes<TV> => dy * b;

    [MethodImpl(AggressiveInlining)]
    public static TV Right<TV>(TV a, TV b, TV dy)
        where TV : struct, ILanes<TV> => dy * a;
}

internal readonly struct Division : IBinaryRule
{
    public static bool ReadsInputs => true;

    public static bool ReadsResultAsLeft => true;

    [MethodImpl(AggressiveInlining)]
    public static TV Value<TV>(TV a, TV b)
        where TV : struct, ILanes<TV> => a / b;

    [MethodImpl(AggressiveInlining)]
    public static TV Left<TV>(TV a, TV b, TV dy)
        where TV : struct, ILanes<TV> => dy / b;

    [MethodImpl(AggressiveInlining)]
    public static TV Right<TV>(TV a, TV b, TV dy)
        where TV : struct, ILanes<TV> => (0.0 - a) * (dy / b);
}

/// <summary>A NaN on either side gives NaN.</summary>
internal readonly struct Minimum : IBinaryRule
{
    public static bool ReadsInputs => true;

    [MethodImpl(AggressiveInlining)]
    public static TV Value<TV>(TV a, TV b)
        where TV : struct, ILanes<TV> => TV.IfLess(a, b, a, TV.IfLess(double.NegativeInfinity, a, b, a));

    [MethodImpl(AggressiveInlining)]
    public static TV Left<TV>(TV a, TV b, TV dy)
        where TV : struct, ILanes<TV> => TV.IfLess(a, b, dy, 0.0);

    [MethodImpl(AggressiveInlining)]
    public static TV Right<TV>(TV a, TV b, TV dy)
        where TV : struct, ILanes<TV> => TV.IfLess(a, b, 0.0, dy);
}

/// <summary>b where a is positive, and 0 elsewhere.</summary>
internal readonly struct WherePositive : IBinaryRule
{
    public static bool ReadsInputs => true;

    [MethodImpl(AggressiveInlining)]
    public static TV Value<TV>(TV a, TV b)
        where TV : struct, ILanes<TV> => TV.IfLess(0.0, a, b, 0.0);

    [MethodImpl(AggressiveInlining)]
    public static TV Left<TV>(TV a, TV b, TV dy)
        where TV : struct, ILanes<TV> => 0.0;

    [MethodImpl(AggressiveInlining)]
    public static TV Right<TV>(TV a, TV b, TV dy)
        where TV : struct, ILanes<TV> => TV.IfLess(0.0, a, dy, 0.0);
}

/// <summary>0 where a is positive, and b elsewhere.</summary>
internal readonly struct WhereNotPositive : IBinaryRule
{
    public static bool ReadsInputs => true;

    [MethodImpl(AggressiveInlining)]
    public static TV Value<TV>(TV a, TV b)
        where TV : struct, ILanes<TV> => TV.IfLess(0.0, a, 0.0, b);

    [MethodImpl(AggressiveInlining)]
    public static TV Left<TV>(TV a, TV b, TV dy)
        where TV : struct, ILanes<TV> => 0.0;

    [MethodImpl(AggressiveInlining)]
    public static TV Right<TV>(TV a, TV b, TV dy)
        where TV : struct, ILanes<TV> => TV.IfLess(0.0, a, 0.0, dy);
}

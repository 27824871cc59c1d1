using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Sablefish.Bayes.Autodiff.Vectors;

// The runtime's own interface over these three types is not public, hence three wrappers of one shape.

/// <summary>AVX-512.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly unsafe struct Lanes512(Vector512<double> lanes) : ILanes<Lanes512>, IWideningLanes<Lanes512>
{
    private readonly Vector512<double> v = lanes;

    public static int Count => 8;

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 Load(double* source) => new(Vector512.Load(source));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 Widen(float* source) =>
        new(Vector512.WidenLower(Vector256.Load(source).ToVector512Unsafe()));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 Spread(double* source) => new(Vector512.Create(*source));

    [MethodImpl(AggressiveInlining)]
    public static void StoreOne(Lanes512 value, double* destination) => *destination = value.v.ToScalar();

    [MethodImpl(AggressiveInlining)]
    public static void Store(Lanes512 value, double* destination) => value.v.Store(destination);

    [MethodImpl(AggressiveInlining)]
    public static implicit operator Lanes512(double value) => new(Vector512.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 operator +(Lanes512 a, Lanes512 b) => new(a.v + b.v);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 operator -(Lanes512 a, Lanes512 b) => new(a.v - b.v);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 operator *(Lanes512 a, Lanes512 b) => new(a.v * b.v);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 operator /(Lanes512 a, Lanes512 b) => new(a.v / b.v);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 operator &(Lanes512 a, Lanes512 b) => new(a.v & b.v);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 operator |(Lanes512 a, Lanes512 b) => new(a.v | b.v);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 operator <<(Lanes512 a, int count) => new((a.v.AsUInt64() << count).AsDouble());

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 operator >>>(Lanes512 a, int count) => new((a.v.AsUInt64() >>> count).AsDouble());

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 MultiplyAdd(Lanes512 a, Lanes512 b, Lanes512 c) =>
        new(Vector512.MultiplyAddEstimate(a.v, b.v, c.v));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 FirstLanes(int count) =>
        new(Vector512.LessThan(Vector512<long>.Indices, Vector512.Create((long)count)).AsDouble());

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 Sqrt(Lanes512 a) => new(Vector512.Sqrt(a.v));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 AddBits(Lanes512 a, long bits) =>
        new((a.v.AsInt64() + Vector512.Create(bits)).AsDouble());

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 IfLess(Lanes512 a, Lanes512 b, Lanes512 then, Lanes512 otherwise) =>
        new(Vector512.ConditionalSelect(Vector512.LessThan(a.v, b.v), then.v, otherwise.v));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 Sum(Lanes512 a) =>
        new(Vector512.Create(Lanes256.Total(a.v.GetLower() + a.v.GetUpper())));
}

/// <summary>AVX2.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly unsafe struct Lanes256(Vector256<double> lanes) : ILanes<Lanes256>, IWideningLanes<Lanes256>
{
    private readonly Vector256<double> v = lanes;

    public static int Count => 4;

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 Load(double* source) => new(Vector256.Load(source));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 Widen(float* source) =>
        new(Vector256.WidenLower(Vector128.Load(source).ToVector256Unsafe()));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 Spread(double* source) => new(Vector256.Create(*source));

    [MethodImpl(AggressiveInlining)]
    public static void StoreOne(Lanes256 value, double* destination) => *destination = value.v.ToScalar();

    [MethodImpl(AggressiveInlining)]
    public static void Store(Lanes256 value, double* destination) => value.v.Store(destination);

    [MethodImpl(AggressiveInlining)]
    public static implicit operator Lanes256(double value) => new(Vector256.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 operator +(Lanes256 a, Lanes256 b) => new(a.v + b.v);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 operator -(Lanes256 a, Lanes256 b) => new(a.v - b.v);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 operator *(Lanes256 a, Lanes256 b) => new(a.v * b.v);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 operator /(Lanes256 a, Lanes256 b) => new(a.v / b.v);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 operator &(Lanes256 a, Lanes256 b) => new(a.v & b.v);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 operator |(Lanes256 a, Lanes256 b) => new(a.v | b.v);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 operator <<(Lanes256 a, int count) => new((a.v.AsUInt64() << count).AsDouble());

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 operator >>>(Lanes256 a, int count) => new((a.v.AsUInt64() >>> count).AsDouble());

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 MultiplyAdd(Lanes256 a, Lanes256 b, Lanes256 c) =>
        new(Vector256.MultiplyAddEstimate(a.v, b.v, c.v));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 FirstLanes(int count) =>
        new(Vector256.LessThan(Vector256<long>.Indices, Vector256.Create((long)count)).AsDouble());

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 Sqrt(Lanes256 a) => new(Vector256.Sqrt(a.v));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 AddBits(Lanes256 a, long bits) =>
        new((a.v.AsInt64() + Vector256.Create(bits)).AsDouble());

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 IfLess(Lanes256 a, Lanes256 b, Lanes256 then, Lanes256 otherwise) =>
        new(Vector256.ConditionalSelect(Vector256.LessThan(a.v, b.v), then.v, otherwise.v));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 Sum(Lanes256 a) => new(Vector256.Create(Total(a.v)));

    [MethodImpl(AggressiveInlining)]
    public static double Total(Vector256<double> a) => Vector128.Sum(a.GetLower() + a.GetUpper());
}

/// <summary>The portable path: Arm, and older x86.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly unsafe struct Lanes128(Vector128<double> lanes) : ILanes<Lanes128>, IWideningLanes<Lanes128>
{
    private readonly Vector128<double> v = lanes;

    public static int Count => 2;

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 Load(double* source) => new(Vector128.Load(source));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 Widen(float* source) =>
        new(Vector128.WidenLower(Vector128.CreateScalarUnsafe(*(double*)source).AsSingle()));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 Spread(double* source) => new(Vector128.Create(*source));

    [MethodImpl(AggressiveInlining)]
    public static void StoreOne(Lanes128 value, double* destination) => *destination = value.v.ToScalar();

    [MethodImpl(AggressiveInlining)]
    public static void Store(Lanes128 value, double* destination) => value.v.Store(destination);

    [MethodImpl(AggressiveInlining)]
    public static implicit operator Lanes128(double value) => new(Vector128.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 operator +(Lanes128 a, Lanes128 b) => new(a.v + b.v);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 operator -(Lanes128 a, Lanes128 b) => new(a.v - b.v);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 operator *(Lanes128 a, Lanes128 b) => new(a.v * b.v);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 operator /(Lanes128 a, Lanes128 b) => new(a.v / b.v);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 operator &(Lanes128 a, Lanes128 b) => new(a.v & b.v);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 operator |(Lanes128 a, Lanes128 b) => new(a.v | b.v);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 operator <<(Lanes128 a, int count) => new((a.v.AsUInt64() << count).AsDouble());

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 operator >>>(Lanes128 a, int count) => new((a.v.AsUInt64() >>> count).AsDouble());

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 MultiplyAdd(Lanes128 a, Lanes128 b, Lanes128 c) =>
        new(Vector128.MultiplyAddEstimate(a.v, b.v, c.v));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 FirstLanes(int count) =>
        new(Vector128.LessThan(Vector128<long>.Indices, Vector128.Create((long)count)).AsDouble());

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 Sqrt(Lanes128 a) => new(Vector128.Sqrt(a.v));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 AddBits(Lanes128 a, long bits) =>
        new((a.v.AsInt64() + Vector128.Create(bits)).AsDouble());

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 IfLess(Lanes128 a, Lanes128 b, Lanes128 then, Lanes128 otherwise) =>
        new(Vector128.ConditionalSelect(Vector128.LessThan(a.v, b.v), then.v, otherwise.v));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 Sum(Lanes128 a) => new(Vector128.Create(a.v[0] + a.v[1]));
}

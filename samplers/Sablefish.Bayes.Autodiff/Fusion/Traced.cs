using Sablefish.Bayes.Autodiff.Vectors;

namespace Sablefish.Bayes.Autodiff.Fusion;

/// <summary>Lanes that compute nothing, but note each operation in this thread's <see cref="Trace"/>.</summary>
internal readonly unsafe struct Traced(int number) : ILanes<Traced>
{
    [ThreadStatic]
    private static Trace? current;

    private readonly int n = number;

    public static int Count => (int)Processor.Widest;

    private static Trace Current =>
        current ?? throw new InvalidOperationException("No trace is being taken.");

    public static implicit operator Traced(double value) =>
        Of(Code.Constant, immediate: BitConverter.DoubleToInt64Bits(value));

    public static Traced operator +(Traced a, Traced b) => Of(Code.Add, a, b);

    public static Traced operator -(Traced a, Traced b) => Of(Code.Subtract, a, b);

    public static Traced operator *(Traced a, Traced b) => b.IsOne ? a : Of(Code.Multiply, a, b);

    public static Traced operator /(Traced a, Traced b) => Of(Code.Divide, a, b);

    public static Traced operator &(Traced a, Traced b) =>
        b.n == FirstLanes(Count).n ? a : Of(Code.And, a, b);

    public static Traced operator |(Traced a, Traced b) => Of(Code.Or, a, b);

    public static Traced operator <<(Traced a, int count) => Of(Code.ShiftLeft, a, immediate: count);

    public static Traced operator >>>(Traced a, int count) => Of(Code.ShiftRight, a, immediate: count);

    private bool IsOne =>
        Current.Instructions[n]
        == new Instruction(Code.Constant, Immediate: BitConverter.DoubleToInt64Bits(1));

    /// <summary>Runs kernels that are bound to these lanes.</summary>
    public static void Into(Trace trace, Action kernels)
    {
        current = trace;
        kernels();
        current = null;
    }

    public static Traced Load(double* source) => new(Current.Load(source));

    public static Traced Spread(double* source) => new(Current.Spread(source));

    public static void Store(Traced value, double* destination) => Current.Store(value.n, destination);

    public static void StoreOne(Traced value, double* destination) => Current.StoreOne(value.n, destination);

    public static Traced MultiplyAdd(Traced a, Traced b, Traced c) => Of(Code.MultiplyAdd, a, b, c);

    public static Traced FirstLanes(int count) => Of(Code.Mask, immediate: (1 << Math.Min(count, Count)) - 1);

    public static Traced Sqrt(Traced a) => Of(Code.Sqrt, a);

    public static Traced AddBits(Traced a, long bits) =>
        Of(Code.AddBits, a, Of(Code.Constant, immediate: bits));

    public static Traced IfLess(Traced a, Traced b, Traced then, Traced otherwise) =>
        Of(Code.IfLess, a, b, then, otherwise);

    // Halves first, then quarters, as the hardware lanes do.
    public static Traced Sum(Traced a)
    {
        for (int distance = Count / 2; distance > 0; distance /= 2)
            a += new Traced(Current.Shuffle(a.n, lane => lane ^ distance));
        return a;
    }

    private static Traced Of(
        Code code,
        Traced a = default,
        Traced b = default,
        Traced c = default,
        Traced d = default,
        long immediate = 0
    ) => new(Current.Emit(code, a.n, b.n, c.n, d.n, immediate));
}

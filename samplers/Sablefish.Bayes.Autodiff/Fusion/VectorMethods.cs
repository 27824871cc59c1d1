using System.Reflection;
using System.Runtime.Intrinsics;
using Sablefish.Bayes.Autodiff.Vectors;

namespace Sablefish.Bayes.Autodiff.Fusion;

/// <summary>The runtime's methods on this processor's widest vectors, each of which it turns into an instruction or two.</summary>
internal static class VectorMethods
{
    private static readonly (Type Functions, Type Generic) Kind = Processor.Widest switch
    {
        LaneWidth.Eight => (typeof(Vector512), typeof(Vector512<>)),
        LaneWidth.Four => (typeof(Vector256), typeof(Vector256<>)),
        _ => (typeof(Vector128), typeof(Vector128<>)),
    };

    private static readonly Type Longs = Kind.Generic.MakeGenericType(typeof(long));

    public static Type Doubles { get; } = Kind.Generic.MakeGenericType(typeof(double));

    public static MethodInfo Repeat { get; } = Function("Create", typeof(double));

    public static MethodInfo LessThan { get; } = Generic("LessThan", typeof(double));

    public static MethodInfo ListBits { get; } =
        Function("Create", [.. Enumerable.Repeat(typeof(long), (int)Processor.Widest)]);

    public static MethodInfo AsBits { get; } = Generic("AsInt64", typeof(double));

    public static MethodInfo FromBits { get; } = Generic("AsDouble", typeof(long));

    public static IReadOnlyDictionary<Code, MethodInfo> Of { get; } =
        new Dictionary<Code, MethodInfo>
        {
            [Code.Spread] = Repeat,
            [Code.Add] = Operator(Doubles, "Addition"),
            [Code.Subtract] = Operator(Doubles, "Subtraction"),
            [Code.Multiply] = Operator(Doubles, "Multiply"),
            [Code.Divide] = Operator(Doubles, "Division"),
            [Code.And] = Operator(Doubles, "BitwiseAnd"),
            [Code.Or] = Operator(Doubles, "BitwiseOr"),
            [Code.ShiftLeft] = Longs.GetMethod("op_LeftShift")!,
            [Code.ShiftRight] = Longs.GetMethod("op_UnsignedRightShift")!,
            [Code.AddBits] = Operator(Longs, "Addition"),
            [Code.MultiplyAdd] = Function("MultiplyAddEstimate", Doubles, Doubles, Doubles),
            [Code.Sqrt] = Generic("Sqrt", typeof(double)),
            [Code.IfLess] = Generic("ConditionalSelect", typeof(double)),
            [Code.Select] = Generic("ConditionalSelect", typeof(double)),
            [Code.Shuffle] = Function("Shuffle", Doubles, Longs),
        };

    private static MethodInfo Operator(Type vector, string name) =>
        vector.GetMethod("op_" + name, [vector, vector])!;

    private static MethodInfo Function(string name, params Type[] arguments) =>
        Kind.Functions.GetMethod(name, 0, arguments)!;

    private static MethodInfo Generic(string name, Type element) =>
        Kind
            .Functions.GetMember(name)
            .OfType<MethodInfo>()
            .Single(method => method.IsGenericMethod)
            .MakeGenericMethod(element);
}

namespace Sablefish.Bayes.Autodiff.Fusion;

internal enum Code
{
    /// <summary>The same bits in every lane.</summary>
    Constant,

    /// <summary>All ones in the lanes whose bits are set in the immediate.</summary>
    Mask,

    /// <summary>A vector, or one double in every lane, from a place in an array.</summary>
    Load,
    Spread,
    Add,
    Subtract,
    Multiply,
    Divide,
    And,
    Or,
    ShiftLeft,
    ShiftRight,
    AddBits,
    MultiplyAdd,
    Sqrt,

    /// <summary>A &lt; B ? C : D. It is one instruction so that the comparison never needs a register of its own.</summary>
    IfLess,

    /// <summary>B in the lanes of the mask A, and C in the others.</summary>
    Select,

    /// <summary>Each lane takes the lane that a hexadecimal digit of the immediate names.</summary>
    Shuffle,

    /// <summary>Writes A to a place in an array.</summary>
    Store,
}

/// <summary>One vector operation on earlier ones, by their place in the trace.</summary>
internal readonly record struct Instruction(
    Code Code,
    int A = 0,
    int B = 0,
    int C = 0,
    int D = 0,
    long Immediate = 0
)
{
    /// <summary>Whether it is only read, and so is no work of its own.</summary>
    public bool IsInMemory => Code is Code.Constant or Code.Mask or Code.Load;

    public int[] Operands =>
        Code switch
        {
            Code.Constant or Code.Mask or Code.Load or Code.Spread => [],
            Code.ShiftLeft or Code.ShiftRight or Code.Sqrt or Code.Shuffle or Code.Store => [A],
            Code.MultiplyAdd or Code.Select => [A, B, C],
            Code.IfLess => [A, B, C, D],
            _ => [A, B],
        };
}

/// <summary>A place in one of the arrays that a trace touches. A kernel is told where those arrays are on each call.</summary>
internal readonly record struct Place(int Array, int Offset)
{
    /// <summary>The arrays that are a kernel's own. An offset among the registers counts vectors, and any other counts doubles.</summary>
    public const int Registers = -1,
        Constants = -2,
        Scratch = -3;

    public long Packed => (long)Array << 32 | (uint)Offset;

    public static Place Unpack(long packed) => new((int)(packed >> 32), (int)packed);
}

namespace Sablefish.Bayes.Autodiff.Vectors;

/// <summary>
/// A hardware vector of doubles, so that one kernel serves every vector width. A kernel that touches memory only through
/// these members can also be traced, and so fused with its neighbours.
/// </summary>
internal unsafe interface ILanes<TSelf>
    where TSelf : struct, ILanes<TSelf>
{
    static abstract int Count { get; }

    static abstract TSelf Load(double* source);

    /// <summary>Reads one double into every lane.</summary>
    static abstract TSelf Spread(double* source);

    static abstract void Store(TSelf value, double* destination);

    /// <summary>Writes one double from a vector whose lanes are all equal.</summary>
    static abstract void StoreOne(TSelf value, double* destination);

    static abstract implicit operator TSelf(double value);

    static abstract TSelf operator +(TSelf a, TSelf b);

    static abstract TSelf operator -(TSelf a, TSelf b);

    static abstract TSelf operator *(TSelf a, TSelf b);

    static abstract TSelf operator /(TSelf a, TSelf b);

    static abstract TSelf operator &(TSelf a, TSelf b);

    static abstract TSelf operator |(TSelf a, TSelf b);

    /// <summary>Shifts each lane's bits.</summary>
    static abstract TSelf operator <<(TSelf a, int count);

    static abstract TSelf operator >>>(TSelf a, int count);

    /// <summary>a b + c, fused where the processor can.</summary>
    static abstract TSelf MultiplyAdd(TSelf a, TSelf b, TSelf c);

    /// <summary>A mask of the first lanes; all of them, if the count is greater.</summary>
    static abstract TSelf FirstLanes(int count);

    static abstract TSelf Sqrt(TSelf a);

    /// <summary>Adds an integer to each lane's bits.</summary>
    static abstract TSelf AddBits(TSelf a, long bits);

    /// <summary>In each lane, a &lt; b ? then : otherwise.</summary>
    static abstract TSelf IfLess(TSelf a, TSelf b, TSelf then, TSelf otherwise);

    /// <summary>The sum of the lanes, in every lane.</summary>
    static abstract TSelf Sum(TSelf a);
}

/// <summary>Lanes that can also read floats, which the derivatives never do.</summary>
internal unsafe interface IWideningLanes<TSelf>
    where TSelf : struct, IWideningLanes<TSelf>
{
    /// <summary>Reads a vector's worth of floats as doubles.</summary>
    static abstract TSelf Widen(float* source);
}

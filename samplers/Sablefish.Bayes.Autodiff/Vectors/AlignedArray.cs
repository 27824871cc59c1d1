using System.Runtime.CompilerServices;

namespace Sablefish.Bayes.Autodiff.Vectors;

/// <summary>Zeroed memory on a cache-line boundary that never moves. The pointer is valid while this object is reachable.</summary>
internal sealed unsafe class AlignedArray<T>
    where T : unmanaged
{
    private const int CacheLine = 64;
    private readonly T[] storage;
    private readonly int start,
        length;

    public AlignedArray(int length)
    {
        // A spare line on each side, since a shifted load may reach one element beyond an end.
        storage = GC.AllocateArray<T>(length + 3 * CacheLine / sizeof(T), pinned: true);
        var first = (T*)Unsafe.AsPointer(ref storage[0]);
        Pointer = (T*)(((nint)first + 2 * CacheLine - 1) & -CacheLine);
        (start, this.length) = ((int)(Pointer - first), length);
    }

    public T* Pointer { get; }

    public Memory<T> Memory => storage.AsMemory(start, length);

    public Span<T> Span => storage.AsSpan(start, length);
}

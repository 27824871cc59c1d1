namespace Sablefish.Bayes.Autodiff.Replay;

/// <summary>A stretch of a player's memory, and the span of steps during which it is needed.</summary>
internal sealed class Buffer(int length)
{
    public int Length => length;

    public int First { get; private set; } = int.MaxValue;

    public int Last { get; private set; } = int.MinValue;

    public int Offset { get; set; }

    public void UseAt(int time) => (First, Last) = (Math.Min(First, time), Math.Max(Last, time));

    public void KeepForever() => (First, Last) = (int.MinValue, int.MaxValue);
}

/// <summary>Lets buffers whose lives do not overlap share memory, so that a gradient stays in the processor's cache.</summary>
internal static class MemoryPlan
{
    /// <summary>Sets each buffer's offset, and returns the length needed in all.</summary>
    public static int Place(IEnumerable<Buffer> buffers)
    {
        int total = 0;
        PriorityQueue<(int Offset, int Length), int> inUse = new();
        List<(int Offset, int Length)> free = [];
        foreach (
            Buffer buffer in buffers
                .Where(buffer => buffer.First <= buffer.Last)
                .OrderBy(buffer => buffer.First)
        )
        {
            while (inUse.TryPeek(out _, out int last) && last < buffer.First)
                free.Add(inUse.Dequeue());

            // The stretch freed last is the likeliest to be in the cache still.
            int found = free.FindLastIndex(stretch =>
                stretch.Length >= buffer.Length && stretch.Length <= 2 * buffer.Length
            );
            (int Offset, int Length) place = found >= 0 ? free[found] : (total, buffer.Length);
            if (found >= 0)
                free.RemoveAt(found);
            else
                total = checked(total + buffer.Length);
            buffer.Offset = place.Offset;
            inUse.Enqueue(place, buffer.Last);
        }

        return total;
    }
}

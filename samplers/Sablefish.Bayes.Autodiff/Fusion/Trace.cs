using System.Runtime.InteropServices;
using Sablefish.Bayes.Autodiff.Vectors;

namespace Sablefish.Bayes.Autodiff.Fusion;

/// <summary>
/// The vector operations that some kernels would do, found by running them on <see cref="Traced"/> lanes. A load of what was
/// stored becomes the stored value itself, so arrays that only pass between the kernels never reach memory.
/// </summary>
internal sealed unsafe class Trace(nint memoryStart)
{
    private static readonly int Lanes = (int)Processor.Widest;

    private readonly Dictionary<Instruction, int> numbers = [];
    private readonly List<(nint Start, nint End, bool Outlives)> arrays = [];
    private readonly Dictionary<Place, int> stored = [];
    private readonly List<Place> storeOrder = [];

    /// <summary>The first is the constant 0, which is what a default <see cref="Traced"/> means.</summary>
    public List<Instruction> Instructions { get; } = [new(Code.Constant)];

    /// <summary>The last value of each place that is read after the trace.</summary>
    public IEnumerable<Instruction> Stores =>
        storeOrder
            .Where(place => arrays[place.Array].Outlives)
            .Select(place => new Instruction(Code.Store, stored[place], Immediate: place.Packed));

    /// <summary>Where each array starts, in doubles.</summary>
    public IEnumerable<int> Offsets =>
        arrays.Select(array => (int)((array.Start - memoryStart) / sizeof(double)));

    /// <summary>Equal for traces that one kernel can serve.</summary>
    public string Key =>
        new(
            MemoryMarshal.Cast<long, char>([
                .. Instructions
                    .Concat(Stores)
                    .SelectMany(each =>
                        (long[])
                            [
                                (long)each.Code << 48 | (long)each.A << 24 | (uint)each.B,
                                (long)each.C << 32 | (uint)each.D,
                                each.Immediate,
                            ]
                    ),
            ])
        );

    /// <summary>Declares an array that the kernels may touch, and whether what they write there is read afterwards.</summary>
    public void Declare(Block block, bool outlives)
    {
        nint start = (nint)block.Data,
            end = (nint)(block.Data + block.Rows * block.RowStep);
        if (start != 0 && !arrays.Contains((start, end, outlives)))
            arrays.Add((start, end, outlives));
    }

    public int Emit(Code code, int a = 0, int b = 0, int c = 0, int d = 0, long immediate = 0)
    {
        Instruction instruction = new(code, a, b, c, d, immediate);
        if (instruction == Instructions[0])
            return 0;
        ref int number = ref CollectionsMarshal.GetValueRefOrAddDefault(numbers, instruction, out bool known);
        if (known)
            return number;
        Instructions.Add(instruction);
        return number = Instructions.Count - 1;
    }

    public int Shuffle(int value, Func<int, int> sourceLane)
    {
        long digits = 0;
        for (int lane = 0; lane < Lanes; lane++)
            digits |= (long)sourceLane(lane) << (4 * lane);
        return Emit(Code.Shuffle, value, immediate: digits);
    }

    public int Load(double* source)
    {
        int shift = LaneOf(source);
        if (shift == 0)
            return Whole(source);
        int Rotated(double* vector) => Shuffle(Whole(vector), lane => (lane + shift) % Lanes);
        int fromFirst = Emit(Code.Mask, immediate: (1 << (Lanes - shift)) - 1);
        return Emit(Code.Select, fromFirst, Rotated(source - shift), Rotated(source - shift + Lanes));
    }

    public int Spread(double* source)
    {
        int lane = LaneOf(source);
        Place place = Locate(source - lane)
            ?? throw new InvalidOperationException("A kernel read outside its arrays.");
        return stored.TryGetValue(place, out int value)
            ? Shuffle(value, _ => lane)
            : Emit(Code.Spread, immediate: place.Packed + lane);
    }

    public void Store(int value, double* destination)
    {
        Place place = Locate(destination)
            ?? throw new InvalidOperationException("A kernel wrote outside its arrays.");
        storeOrder.Remove(place);
        storeOrder.Add(place);
        stored[place] = value;
    }

    public void StoreOne(int value, double* destination)
    {
        int lane = LaneOf(destination);
        Store(
            Emit(Code.Select, Emit(Code.Mask, immediate: 1 << lane), value, Whole(destination - lane)),
            destination - lane
        );
    }

    private static int LaneOf(double* address) => (int)((nint)address / sizeof(double) % Lanes);

    // A shifted load reaches past its array, into lanes that are never used.
    private int Whole(double* vector) =>
        Locate(vector) is not Place place ? 0
        : stored.TryGetValue(place, out int value) ? value
        : Emit(Code.Load, immediate: place.Packed);

    private Place? Locate(double* address)
    {
        for (int i = 0; i < arrays.Count; i++)
        {
            if ((nint)address >= arrays[i].Start && (nint)address < arrays[i].End)
                return new(i, (int)(address - (double*)arrays[i].Start));
        }

        return null;
    }
}

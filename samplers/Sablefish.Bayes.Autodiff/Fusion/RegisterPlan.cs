using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;
using Sablefish.Bayes.Autodiff.Vectors;

namespace Sablefish.Bayes.Autodiff.Fusion;

/// <summary>An instruction, with the places of its operands and of its result.</summary>
internal sealed record PlacedInstruction(Instruction Instruction, Place[] Operands, Place Result);

/// <summary>
/// Orders a trace and gives each value a register, or else a place in memory. Left to do this for methods so long, the runtime's
/// compiler spends half of their instructions on moving values to and from the stack.
/// </summary>
internal sealed class RegisterPlan
{
    private const int Vacant = -1;
    private static readonly int Lanes = (int)Processor.Widest;

    private readonly Instruction[] code;
    private readonly int[] held = [.. Enumerable.Repeat(Vacant, Registers)];

    // By value: the moments at which it is still to be read, and where in memory there is a copy.
    private readonly Queue<int>[] uses;
    private readonly Place?[] copies;
    private readonly bool[] computed;
    private readonly ILookup<long, int> readersOfVector;
    private readonly Stack<Place> spareScratch = [];

    public RegisterPlan(Trace trace)
    {
        code = [.. trace.Instructions, .. trace.Stores];
        (uses, copies, computed) = (
            [.. code.Select(_ => new Queue<int>())],
            new Place?[code.Length],
            new bool[code.Length]
        );
        readersOfVector = Enumerable
            .Range(0, code.Length)
            .Where(value => code[value].Code is Code.Load or Code.Spread)
            .ToLookup(value => code[value].Immediate & -Lanes);
        List<int> order = DepthFirst(code);
        for (int time = 0; time < order.Count; time++)
        {
            foreach (int operand in code[order[time]].Operands)
                uses[operand].Enqueue(time);
        }

        for (int value = 0; value < code.Length; value++)
        {
            if (code[value].IsInMemory && uses[value].Count > 0)
                copies[value] = PlaceInMemory(code[value]);
        }

        foreach (int value in order)
        {
            if (code[value].Code == Code.Store)
                Store(code[value]);
            else
                Compute(value);
        }
    }

    /// <summary>The processor's vector registers, less three for operands that are read from memory.</summary>
    public static int Registers => (Avx512F.IsSupported || AdvSimd.IsSupported ? 32 : 16) - 3;

    public List<PlacedInstruction> Instructions { get; } = [];

    /// <summary>The bits of every lane of the array <see cref="Place.Constants"/>.</summary>
    public List<long> Constants { get; } = [];

    /// <summary>The doubles in the array <see cref="Place.Scratch"/>.</summary>
    public int ScratchLength { get; private set; }

    /// <summary>Each value is computed when a store first needs it, which keeps few alive. Interleaving them is no faster.</summary>
    private static List<int> DepthFirst(Instruction[] code)
    {
        (List<int> order, bool[] seen) = ([], new bool[code.Length]);
        void Visit(int value)
        {
            if (seen[value] || code[value].IsInMemory)
                return;
            seen[value] = true;
            foreach (int operand in code[value].Operands)
                Visit(operand);
            order.Add(value);
        }

        foreach (int store in Enumerable.Range(0, code.Length).Where(value => code[value].Code == Code.Store))
            Visit(store);
        return order;
    }

    private Place PlaceInMemory(Instruction read)
    {
        if (read.Code == Code.Load)
            return Place.Unpack(read.Immediate);
        for (int lane = 0; lane < Lanes; lane++)
            Constants.Add(read.Code == Code.Mask ? -(read.Immediate >> lane & 1) : read.Immediate);
        return new(Place.Constants, Constants.Count - Lanes);
    }

    private void Store(Instruction store)
    {
        // What is about to be overwritten, and is still needed, must be read now.
        foreach (int read in readersOfVector[store.Immediate].Where(read => uses[read].Count > 0))
        {
            if (code[read].Code == Code.Spread)
                Compute(read);
            else
                SetAside(read);
        }

        Place place = Place.Unpack(store.Immediate);
        Instructions.Add(new(store, [Find(store.A)], place));
        Use(store.A);
        // No place is stored twice.
        copies[store.A] ??= place;
    }

    private void Compute(int value)
    {
        if (computed[value])
            return;
        computed[value] = true;
        int[] operands = code[value].Operands;
        // On x86 a multiply-add overwrites its first factor, which must be copied if it is needed again.
        if (code[value].Code == Code.MultiplyAdd && held.Contains(operands[0]) && uses[operands[0]].Count > 1)
            operands.AsSpan(0, 2).Reverse();
        if (held.All(each => each != Vacant && uses[each].Count > operands.Count(each)))
            Vacate(held.Except(operands));

        Place[] places = [.. operands.Select(Find)];
        foreach (int operand in operands)
            Use(operand);
        int register = held.IndexOf(Vacant);
        held[register] = value;
        Instructions.Add(new(code[value], places, new(Place.Registers, register)));
    }

    /// <summary>Frees the register of the value that is wanted last (Belady's rule).</summary>
    private void Vacate(IEnumerable<int> candidates)
    {
        int value = candidates.MaxBy(each => uses[each].Peek());
        if (copies[value] is null)
            SetAside(value);
        held.Replace(value, Vacant);
    }

    private void SetAside(int value)
    {
        if (!spareScratch.TryPop(out Place place))
            (place, ScratchLength) = (new(Place.Scratch, ScratchLength), ScratchLength + Lanes);
        Instructions.Add(new(new(Code.Store), [Find(value)], place));
        copies[value] = place;
    }

    private void Use(int value)
    {
        uses[value].Dequeue();
        if (uses[value].Count > 0)
            return;
        held.Replace(value, Vacant);
        if (copies[value] is { Array: Place.Scratch } place)
            spareScratch.Push(place);
    }

    private Place Find(int value) =>
        held.IndexOf(value) is >= 0 and int register ? new(Place.Registers, register) : copies[value]!.Value;
}

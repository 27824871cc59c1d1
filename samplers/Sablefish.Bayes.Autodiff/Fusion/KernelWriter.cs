using System.Collections.Concurrent;
using System.Reflection.Emit;
using Sablefish.Bayes.Autodiff.Vectors;

namespace Sablefish.Bayes.Autodiff.Fusion;

/// <summary>A compiled trace, given a player's memory and the offset there of each array.</summary>
internal unsafe delegate void KernelMethod(double* memory, int* offsets, long* constants, double* scratch);

/// <summary>A method, the constants that it reads, and the doubles of scratch memory that it needs.</summary>
internal sealed record Kernel(KernelMethod Method, AlignedArray<long> Constants, int ScratchLength);

/// <summary>Writes a trace as a method for the runtime to compile, with one statement for each instruction of its plan.</summary>
internal sealed class KernelWriter(ILGenerator il)
{
    // Models of one shape share their kernels. The bound is for a server that sees many shapes.
    private const int MostKept = 4000;
    private static readonly ConcurrentDictionary<string, Lazy<Kernel>> Kept = new();

    private readonly LocalBuilder[] registers =
    [
        .. Enumerable.Range(0, RegisterPlan.Registers).Select(_ => il.DeclareLocal(VectorMethods.Doubles)),
    ];
    private readonly Dictionary<int, LocalBuilder> starts = [];

    public static Kernel Compile(Trace trace)
    {
        if (Kept.Count > MostKept)
            Kept.Clear();
        return Kept.GetOrAdd(trace.Key, _ => new(() => Compile(new RegisterPlan(trace)))).Value;
    }

    private static Kernel Compile(RegisterPlan plan)
    {
        // A delegate that is bound to a first argument is called directly.
        Type[] arguments = [typeof(object), typeof(double*), typeof(int*), typeof(long*), typeof(double*)];
        DynamicMethod method = new("Fused", null, arguments, typeof(KernelWriter).Module)
        {
            InitLocals = false,
        };
        ILGenerator body = method.GetILGenerator();
        plan.Instructions.ForEach(new KernelWriter(body).Write);
        body.Emit(OpCodes.Ret);

        AlignedArray<long> constants = new(plan.Constants.Count);
        plan.Constants.CopyTo(constants.Span);
        return new(method.CreateDelegate<KernelMethod>(Kept), constants, plan.ScratchLength);
    }

    private void Write(PlacedInstruction placed)
    {
        (Instruction instruction, Place[] operands, Place result) = placed;
        if (instruction.Code == Code.Store)
        {
            PushAddress(result);
            Push(operands[0]);
            il.Emit(OpCodes.Stobj, VectorMethods.Doubles);
            return;
        }

        bool onBits = instruction.Code is Code.ShiftLeft or Code.ShiftRight or Code.AddBits;
        foreach ((int i, Place operand) in operands.Index())
        {
            Push(operand);
            if (onBits)
                il.Emit(OpCodes.Call, VectorMethods.AsBits);
            if (instruction.Code == Code.IfLess && i == 1)
                il.Emit(OpCodes.Call, VectorMethods.LessThan);
        }

        PushImmediate(instruction);
        il.Emit(OpCodes.Call, VectorMethods.Of[instruction.Code]);
        if (onBits)
            il.Emit(OpCodes.Call, VectorMethods.FromBits);
        il.Emit(OpCodes.Stloc, registers[result.Offset]);
    }

    private void PushImmediate(Instruction instruction)
    {
        switch (instruction.Code)
        {
            case Code.Spread:
                PushAddress(Place.Unpack(instruction.Immediate));
                il.Emit(OpCodes.Ldind_R8);
                break;
            case Code.ShiftLeft or Code.ShiftRight:
                il.Emit(OpCodes.Ldc_I4, (int)instruction.Immediate);
                break;
            case Code.Shuffle:
                for (int lane = 0; lane < (int)Processor.Widest; lane++)
                    il.Emit(OpCodes.Ldc_I8, instruction.Immediate >> (4 * lane) & 15);
                il.Emit(OpCodes.Call, VectorMethods.ListBits);
                break;
        }
    }

    private void Push(Place place)
    {
        if (place.Array == Place.Registers)
        {
            il.Emit(OpCodes.Ldloc, registers[place.Offset]);
            return;
        }

        PushAddress(place);
        il.Emit(OpCodes.Ldobj, VectorMethods.Doubles);
    }

    private void PushAddress(Place place)
    {
        if (place.Array == Place.Constants)
            il.Emit(OpCodes.Ldarg_3);
        else if (place.Array == Place.Scratch)
            il.Emit(OpCodes.Ldarg_S, (byte)4);
        else
            il.Emit(OpCodes.Ldloc, StartOf(place.Array));
        AddBytes(place.Offset * sizeof(double));
    }

    private LocalBuilder StartOf(int array)
    {
        if (starts.TryGetValue(array, out LocalBuilder? start))
            return start;
        // start = memory + offsets[array]
        il.Emit(OpCodes.Ldarg_1);
        il.Emit(OpCodes.Ldarg_2);
        AddBytes(array * sizeof(int));
        il.Emit(OpCodes.Ldind_U4);
        il.Emit(OpCodes.Conv_U);
        il.Emit(OpCodes.Ldc_I4_3);
        il.Emit(OpCodes.Shl);
        il.Emit(OpCodes.Add);
        il.Emit(OpCodes.Stloc, start = starts[array] = il.DeclareLocal(typeof(nint)));
        return start;
    }

    private void AddBytes(int count)
    {
        il.Emit(OpCodes.Ldc_I4, count);
        il.Emit(OpCodes.Add);
    }
}

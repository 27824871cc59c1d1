using System.Runtime.CompilerServices;
using Sablefish.Bayes.Autodiff.Vectors;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Sablefish.Bayes.Autodiff.Operations;

/// <summary>y = f(a, b), element by element, with what each side's adjoint receives.</summary>
internal interface IBinaryRule
{
    static virtual bool ReadsInputs => false;

    /// <summary>Whether the adjoints are given y in place of a, whose memory can then be reused.</summary>
    static virtual bool ReadsResultAsLeft => false;

    static abstract TV Value<TV>(TV a, TV b)
        where TV : struct, ILanes<TV>;

    static abstract TV Left<TV>(TV a, TV b, TV dy)
        where TV : struct, ILanes<TV>;

    static abstract TV Right<TV>(TV a, TV b, TV dy)
        where TV : struct, ILanes<TV>;
}

/// <summary>A side with one row is repeated down the rows, and a side with one column along them.</summary>
internal sealed class Binary<TRule>(Node a, Node b)
    : Operation(Common(a.Rows, b.Rows, a, b), Common(a.Columns, b.Columns, a, b), a, b)
    where TRule : struct, IBinaryRule
{
    public override object Meaning => typeof(TRule);

    public override bool ReverseReadsResult => TRule.ReadsResultAsLeft;

    public override bool ReverseReads(int input) =>
        TRule.ReadsInputs && !(input == 0 && TRule.ReadsResultAsLeft);

    public override bool CanOverwrite(int input) =>
        Inputs[input].Rows == Rows && Inputs[input].Columns == Columns;

    public override bool? FollowsRows(int input) => Inputs[input].Rows == Rows;

    public override Step Bind<TV>(Operand result, Operand[] inputs) =>
        CanOverwrite(0) && CanOverwrite(1)
            ? new SameShape<TV>(inputs[0], inputs[1], result, result.Value.Extent)
            : new Repeated<TV>(new(inputs[0], Columns), new(inputs[1], Columns), result);

    private static int Common(int m, int n, Node a, Node b) =>
        m == n || m == 1 || n == 1
            ? Math.Max(m, n)
            : throw new ArgumentException($"Arrays of {a.Shape} and {b.Shape} do not match.");

    private sealed unsafe class SameShape<TV>(Operand left, Operand right, Operand result, nint length) : Step
        where TV : struct, ILanes<TV>
    {
        [MethodImpl(AggressiveOptimization)]
        public override void Forward()
        {
            double* a = left.Value.Data,
                b = right.Value.Data,
                y = result.Value.Data;
            for (nint i = 0, end = length; i < end; i += TV.Count)
                TV.Store(TRule.Value(TV.Load(a + i), TV.Load(b + i)), y + i);
        }

        [MethodImpl(AggressiveOptimization)]
        public override void Reverse()
        {
            double* a = TRule.ReadsResultAsLeft ? result.Value.Data : left.Value.Data,
                b = right.Value.Data;
            double* da = left.Adjoint.Data,
                db = right.Adjoint.Data,
                dy = result.Adjoint.Data;
            bool addsLeft = left.Adds,
                addsRight = right.Adds;
            for (nint i = 0, end = length; i < end; i += TV.Count)
            {
                TV x = TRule.ReadsInputs ? TV.Load(a + i) : default,
                    z = TRule.ReadsInputs ? TV.Load(b + i) : default,
                    d = TV.Load(dy + i);
                TV toLeft = TRule.Left(x, z, d),
                    toRight = TRule.Right(x, z, d);
                if (da is not null)
                    LaneMath.Deposit(toLeft, da + i, addsLeft);
                if (db is not null)
                    LaneMath.Deposit(toRight, db + i, addsRight);
            }
        }
    }

    private sealed unsafe class Repeated<TV>(Side left, Side right, Operand result) : Step
        where TV : struct, ILanes<TV>
    {
        [MethodImpl(AggressiveOptimization)]
        public override void Forward()
        {
            double* a = left.Value,
                b = right.Value,
                y = result.Value.Data;
            bool spreadLeft = left.Spread,
                spreadRight = right.Spread;
            nint columns = result.Value.Columns;
            for (
                int row = result.Value.Rows;
                row > 0;
                row--, a += left.Step, b += right.Step, y += result.Value.RowStep
            )
            {
                for (nint j = 0; j < columns; j += TV.Count)
                    TV.Store(TRule.Value(Read(a, j, spreadLeft), Read(b, j, spreadRight)), y + j);
            }
        }

        [MethodImpl(AggressiveOptimization)]
        public override void Reverse()
        {
            Side l = left,
                r = right;
            double* a = TRule.ReadsResultAsLeft ? result.Value.Data : l.Value,
                b = r.Value;
            double* da = l.Adjoint,
                db = r.Adjoint,
                dy = result.Adjoint.Data;
            int columns = result.Value.Columns;
            (nint step, bool spread) = TRule.ReadsResultAsLeft
                ? (result.Value.RowStep, false)
                : (l.Step, l.Spread);
            for (
                int row = result.Value.Rows;
                row > 0;
                row--, a += step, b += r.Step, da += l.Step, db += r.Step, dy += result.Value.RowStep
            )
            {
                TV sum = default;
                for (int j = 0; j < columns; j += TV.Count)
                {
                    TV x = TRule.ReadsInputs ? Read(a, j, spread) : default,
                        z = TRule.ReadsInputs ? Read(b, j, r.Spread) : default;
                    TV d = TV.Load(dy + j),
                        toLeft = TRule.Left(x, z, d),
                        toRight = TRule.Right(x, z, d);
                    if (l.Spread)
                        sum += toLeft & TV.FirstLanes(columns - j);
                    else if (l.Adjoint is not null)
                        LaneMath.Deposit(toLeft, da + j, l.Adds);
                    if (r.Spread)
                        sum += toRight & TV.FirstLanes(columns - j);
                    else if (r.Adjoint is not null)
                        LaneMath.Deposit(toRight, db + j, r.Adds);
                }

                if (l.Spread && l.Adjoint is not null)
                    LaneMath.DepositOne(TV.Sum(sum), da, add: true);
                if (r.Spread && r.Adjoint is not null)
                    LaneMath.DepositOne(TV.Sum(sum), db, add: true);
            }
        }

        [MethodImpl(AggressiveInlining)]
        private static TV Read(double* row, nint column, bool spread) =>
            spread ? TV.Spread(row) : TV.Load(row + column);
    }

    private readonly unsafe struct Side(Operand operand, int resultColumns)
    {
        public readonly double* Value = operand.Value.Data,
            Adjoint = operand.Adjoint.Data;
        public readonly nint Step = operand.Value.Rows == 1 ? 0 : operand.Value.RowStep;

        // At most one side is spread along the row, since the other has the result's columns.
        public readonly bool Spread = operand.Value.Columns < resultColumns,
            Adds = operand.Adds;
    }
}

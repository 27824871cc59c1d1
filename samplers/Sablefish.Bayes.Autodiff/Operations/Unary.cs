using System.Runtime.CompilerServices;
using Sablefish.Bayes.Autodiff.Vectors;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Sablefish.Bayes.Autodiff.Operations;

/// <summary>y = f(x), element by element.</summary>
internal interface IUnaryRule
{
    /// <summary>Whether the adjoint is found from x.</summary>
    static virtual bool ReadsInput => false;

    static virtual bool ReadsResult => false;

    /// <summary>The cost of a vector beside that of an addition, or null if the rule cannot be traced.</summary>
    static virtual int? Work => 1;

    TV Value<TV>(TV x)
        where TV : struct, ILanes<TV>;

    /// <summary>f'(x) dy, given x or y as the rule has asked.</summary>
    TV Adjoint<TV>(TV xOrY, TV dy)
        where TV : struct, ILanes<TV>;
}

internal sealed class Unary<TRule>(Node x, TRule rule = default) : Operation(x.Rows, x.Columns, x)
    where TRule : struct, IUnaryRule
{
    public TRule Rule => rule;

    /// <summary>Whether it is there to give an array a second place in memory.</summary>
    public bool IsCopy { get; init; }

    public override object? Meaning => IsCopy ? null : rule;

    public override bool ReverseReads(int input) => TRule.ReadsInput;

    public override bool ReverseReadsResult => TRule.ReadsResult;

    public override int? WorkPerRow => TRule.Work * Stride / 8;

    public override bool? FollowsRows(int input) => true;

    public override Step Bind<TV>(Operand result, Operand[] inputs) =>
        new Bound<TV>(rule, inputs[0], result, result.Value.Extent);

    private sealed unsafe class Bound<TV>(TRule rule, Operand x, Operand y, nint length) : Step
        where TV : struct, ILanes<TV>
    {
        [MethodImpl(AggressiveOptimization)]
        public override void Forward()
        {
            TRule f = rule;
            double* source = x.Value.Data,
                destination = y.Value.Data;
            for (nint i = 0, end = length; i < end; i += TV.Count)
                TV.Store(f.Value(TV.Load(source + i)), destination + i);
        }

        [MethodImpl(AggressiveOptimization)]
        public override void Reverse()
        {
            TRule f = rule;
            double* known = TRule.ReadsInput ? x.Value.Data : y.Value.Data,
                dx = x.Adjoint.Data,
                dy = y.Adjoint.Data;
            bool adds = x.Adds;
            for (nint i = 0, end = length; i < end; i += TV.Count)
            {
                TV at = TRule.ReadsInput || TRule.ReadsResult ? TV.Load(known + i) : default;
                LaneMath.Deposit(f.Adjoint(at, TV.Load(dy + i)), dx + i, adds);
            }
        }
    }
}

using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Sablefish.Bayes.Autodiff.Operations;

/// <summary>Each element of the result is the sum of a group of the source's elements: a gather, when groups have one member.</summary>
internal sealed class GroupSums : Operation
{
    private readonly double fill;
    private readonly int firstMembers;
    private readonly int[] empty;
    private readonly Link[] links;

    /// <param name="source">The array to read.</param>
    /// <param name="rows">Of the result.</param>
    /// <param name="groups">For each element of the result, row by row, its members' places in the source, row by row.</param>
    /// <param name="fill">The value of an empty group.</param>
    public GroupSums(Node source, int rows, IReadOnlyList<int[]> groups, double fill)
        : base(rows, groups.Count / rows, source)
    {
        List<int> unfilled = [];
        List<(int Rank, Link Link)> ranked = [];
        for (int i = 0; i < groups.Count; i++)
        {
            int to = i / Columns * Stride + i % Columns;
            if (groups[i].Length == 0)
                unfilled.Add(to);
            for (int k = 0; k < groups[i].Length; k++)
            {
                int member = groups[i][k];
                if (member < 0 || member >= source.Rows * source.Columns)
                    throw new ArgumentOutOfRangeException(
                        nameof(groups),
                        $"An array of {source.Shape} has no element {member}."
                    );
                ranked.Add((k, new(member / source.Columns * source.Stride + member % source.Columns, to)));
            }
        }

        // Taking every group's first member, then every second, and so on keeps one addition from waiting for the last.
        links = [.. ranked.OrderBy(item => item.Rank).Select(item => item.Link)];
        (this.fill, empty, firstMembers) = (fill, [.. unfilled], groups.Count - unfilled.Count);
    }

    public override int? WorkPerRow => null;

    public override bool CanOverwrite(int input) => false;

    public override Step Bind<TV>(Operand result, Operand[] inputs) => new Bound(this, inputs[0], result);

    private readonly record struct Link(int From, int To);

    private sealed unsafe class Bound(GroupSums sums, Operand source, Operand result) : Step
    {
        [MethodImpl(AggressiveOptimization)]
        public override void Forward()
        {
            double* x = source.Value.Data,
                y = result.Value.Data;
            double fill = sums.fill;
            foreach (int to in sums.empty)
                y[(uint)to] = fill;
            foreach (Link link in sums.links.AsSpan(0, sums.firstMembers))
                y[(uint)link.To] = x[(uint)link.From];
            foreach (Link link in sums.links.AsSpan(sums.firstMembers))
                y[(uint)link.To] += x[(uint)link.From];
        }

        [MethodImpl(AggressiveOptimization)]
        public override void Reverse()
        {
            double* dx = source.Adjoint.Data,
                dy = result.Adjoint.Data;
            foreach (Link link in sums.links)
                dx[(uint)link.From] += dy[(uint)link.To];
        }
    }
}

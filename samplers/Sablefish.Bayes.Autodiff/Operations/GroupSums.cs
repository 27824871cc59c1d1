using System.Runtime.CompilerServices;
using Sablefish.Bayes.Autodiff.Replay;
using Sablefish.Bayes.Autodiff.Vectors;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Sablefish.Bayes.Autodiff.Operations;

/// <summary>Each element of the result is the sum of a group of the source's elements: a gather, when groups have one member.</summary>
internal sealed class GroupSums : Operation
{
    // Neighbours that go to neighbours are moved this many at a time, which is whole vectors on any processor.
    private const int Run = 8;

    private readonly double fill;
    private readonly int[] empty;
    private readonly Link[] all;
    private readonly Links firstMembers;
    private readonly Links laterMembers;
    private readonly Links backwards;

    /// <param name="source">The array to read.</param>
    /// <param name="rows">Of the result.</param>
    /// <param name="groups">For each element of the result, row by row, its members' places in the source, row by row.</param>
    /// <param name="fill">The value of an empty group.</param>
    public GroupSums(Node source, int rows, IReadOnlyList<int[]> groups, double fill)
        : base(rows, groups.Count / rows, source)
    {
        List<int> unfilled = [];
        List<List<Link>> byRank =
        [
            [],
        ];
        for (int i = 0; i < groups.Count; i++)
        {
            int to = i / Columns * Stride + i % Columns;
            if (groups[i].Length == 0)
                unfilled.Add(to);
            for (int rank = 0; rank < groups[i].Length; rank++)
            {
                int member = groups[i][rank];
                if (member < 0 || member >= source.Rows * source.Columns)
                    throw new ArgumentOutOfRangeException(
                        nameof(groups),
                        $"An array of {source.Shape} has no element {member}."
                    );
                if (rank == byRank.Count)
                    byRank.Add([]);
                byRank[rank].Add(new(member / source.Columns * source.Stride + member % source.Columns, to));
            }
        }

        this.fill = fill;
        empty = [.. unfilled];

        // Taking every group's first member, then every second, and so on keeps one addition from waiting for the last.
        all = [.. byRank.SelectMany(links => links)];
        firstMembers = Links.Of(all[..byRank[0].Count]);
        laterMembers = Links.Of(all[byRank[0].Count..]);
        backwards = Links.Of([.. all.OrderBy(link => link.To).Select(link => new Link(link.To, link.From))]);
    }

    public override object Meaning => (fill, new Contents<Link>(all));

    public override int? WorkPerRow => null;

    public override bool CanOverwrite(int input) => false;

    public override Step Bind<TV>(Operand result, Operand[] inputs) => new Bound<TV>(this, inputs[0], result);

    private readonly record struct Link(int From, int To);

    /// <summary>The first link of each run, and the links that are in none.</summary>
    private sealed record Links(Link[] Runs, Link[] Singles)
    {
        public static Links Of(Link[] links)
        {
            List<Link> runs = [];
            List<Link> singles = [];
            for (int i = 0; i < links.Length; )
            {
                Link first = links[i];
                int length = 1;
                while (
                    length < Run
                    && i + length < links.Length
                    && links[i + length] == new Link(first.From + length, first.To + length)
                )
                    length++;
                (length == Run ? runs : singles).Add(first);
                i += length == Run ? Run : 1;
            }

            return new([.. runs], [.. singles]);
        }
    }

    private sealed unsafe class Bound<TV>(GroupSums sums, Operand source, Operand result) : Step
        where TV : struct, ILanes<TV>
    {
        [MethodImpl(AggressiveOptimization)]
        public override void Forward()
        {
            double* y = result.Value.Data;
            double fill = sums.fill;
            foreach (int to in sums.empty)
                y[(uint)to] = fill;
            Move(sums.firstMembers, source.Value.Data, y, add: false);
            Move(sums.laterMembers, source.Value.Data, y, add: true);
        }

        [MethodImpl(AggressiveOptimization)]
        public override void Reverse() =>
            Move(sums.backwards, result.Adjoint.Data, source.Adjoint.Data, add: true);

        [MethodImpl(AggressiveInlining)]
        private static void Move(Links links, double* from, double* to, bool add)
        {
            foreach (Link run in links.Runs)
            {
                for (int i = 0; i < Run; i += TV.Count)
                    LaneMath.Deposit(TV.Load(from + (uint)run.From + i), to + (uint)run.To + i, add);
            }

            foreach (Link link in links.Singles)
                to[(uint)link.To] = add ? to[(uint)link.To] + from[(uint)link.From] : from[(uint)link.From];
        }
    }
}

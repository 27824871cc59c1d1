using Sablefish.Bayes.Autodiff.Operations;

namespace Sablefish.Bayes.Autodiff.Replay;

/// <summary>The operations that some outputs need, in order, and the place in memory of every array and adjoint.</summary>
internal sealed class Schedule
{
    private readonly Dictionary<Node, (Node Host, int Row)> hosts = [];
    private readonly Dictionary<Node, Home> homes = [];
    private readonly List<Home> homesInOrder = [];

    /// <param name="inputs">What the caller sets.</param>
    /// <param name="outputs">What the caller reads.</param>
    /// <param name="differentiated">Whether to plan the gradient of the first output.</param>
    public Schedule(Node[] inputs, Node[] outputs, bool differentiated)
    {
        List<Node> nodes = Needed([.. inputs, .. outputs]);
        if (nodes.OfType<Input>().Except(inputs).Any())
            throw new ArgumentException("The function uses an array from another recording.");
        foreach ((Node repeat, Node first) in Repeats.Among(nodes))
            hosts[repeat] = (first, 0);
        nodes.RemoveAll(hosts.ContainsKey);
        HashSet<Node> elided = ShareMemory(nodes);
        Constants = [.. nodes.OfType<Constant>()];
        ILookup<bool, Operation> varying = nodes
            .OfType<Operation>()
            .Where(node => !elided.Contains(node))
            .ToLookup(node => node.Varies);
        Preparation = [.. varying[false]];
        // Gathers cannot be fused, so those from an input go first, where they part no others.
        Regions =
        [
            .. Region.Divide(varying[true].OrderBy(node => node is not GroupSums { Inputs: [Input] }), node =>
                Host(node).Host
            ),
        ];

        foreach (Node node in nodes.Where(node => !node.Varies).Concat(inputs).Concat(outputs))
            Locate(node).Home.Value.KeepForever();
        for (int time = 0; time < Regions.Length; time++)
        {
            foreach (
                Node node in Regions[time]
                    .Operations.SelectMany(operation => operation.Inputs.Append(operation))
            )
                Locate(node).Home.Value.UseAt(time);
        }

        if (differentiated)
            PlanReverse(inputs, outputs[0]);
        Length = MemoryPlan.Place(homesInOrder.SelectMany(home => (Buffer[])[home.Value, home.Adjoint]));
        Differentiated = differentiated;
    }

    public Constant[] Constants { get; }

    /// <summary>What depends on data alone.</summary>
    public Operation[] Preparation { get; }

    /// <summary>The forward pass runs region i at time i.</summary>
    public Region[] Regions { get; }

    public bool Differentiated { get; }

    /// <summary>The doubles of memory that a player needs.</summary>
    public int Length { get; }

    public int ReverseTime(int region) => 2 * Regions.Length - 1 - region;

    /// <summary>The buffers that hold an array and its adjoint, and where in them it starts.</summary>
    public (Buffer Value, Buffer Adjoint, int Start) Place(Node node)
    {
        (Node host, int row) = Host(node);
        return homes.TryGetValue(host, out Home? home)
            ? (home.Value, home.Adjoint, row * node.Stride)
            : throw new ArgumentException("The array is not on this tape.");
    }

    private static List<Node> Needed(Node[] outputs)
    {
        HashSet<Node> seen = [.. outputs];
        Stack<Node> pending = new(seen);
        while (pending.TryPop(out Node? node))
        {
            foreach (Node input in node.Inputs.Where(seen.Add))
                pending.Push(input);
        }

        return [.. seen.OrderBy(node => node.Order)];
    }

    /// <summary>Houses views in their sources and the parts of a stack in the stack, and returns the copies that this spares.</summary>
    private HashSet<Node> ShareMemory(List<Node> nodes)
    {
        HashSet<Node> elided = [];
        foreach (Node node in nodes)
        {
            if (node is RowView view)
                hosts[view] = (view.Inputs[0], view.First);
            if (node is not RowStack)
                continue;
            int row = 0;
            foreach (Node copy in node.Inputs)
            {
                hosts[copy] = (node, row);
                row += copy.Rows;
                if (
                    copy.Inputs[0] is Operation or RowStack
                    && copy.Varies
                    && hosts.TryAdd(copy.Inputs[0], (copy, 0))
                )
                    elided.Add(copy);
            }
        }

        return elided;
    }

    private void PlanReverse(Node[] inputs, Node output)
    {
        foreach (Node node in inputs.Append(output))
        {
            // The player clears the inputs' adjoints and seeds the output's.
            Locate(node).Home.Adjoint.KeepForever();
            Written(node).Fill(true);
        }

        for (int region = Regions.Length - 1; region >= 0; region--)
        {
            foreach (Operation operation in Enumerable.Reverse(Regions[region].Operations))
                PlanReverse(operation, Regions[region], ReverseTime(region));
        }
    }

    private void PlanReverse(Operation operation, Region region, int time)
    {
        ClearUnwritten(operation, region, time);
        if (operation.ReverseReadsResult)
            Locate(operation).Home.Value.UseAt(time);
        foreach ((int i, Node input) in operation.Inputs.Index())
        {
            if (operation.ReverseReads(i))
                Locate(input).Home.Value.UseAt(time);
            if (!input.Varies)
                continue;
            bool writtenTwice =
                operation.Inputs.Count(other => Host(other).Host == Host(input).Host) > 1
                || (region.Kind == RegionKind.ByRow && operation.FollowsRows(i) == false);
            if (writtenTwice || !operation.CanOverwrite(i) || Written(input).Contains(true))
                region.Additions.Add((operation, i));
            else
                Written(input).Fill(true);
            ClearUnwritten(input, region, time);
        }
    }

    private void ClearUnwritten(Node node, Region region, int time)
    {
        (Home home, int firstRow) = Locate(node);
        home.Adjoint.UseAt(time);
        Span<bool> written = Written(node);
        for (int row; (row = written.IndexOf(false)) >= 0; )
        {
            int rows = written[row..].IndexOf(true) is >= 0 and int next ? next : written.Length - row;
            region.Clears.Add((home.Adjoint, (firstRow + row) * node.Stride, rows * node.Stride));
            written.Slice(row, rows).Fill(true);
        }
    }

    private Span<bool> Written(Node node)
    {
        (Home home, int row) = Locate(node);
        return home.AdjointWritten.AsSpan(row, node.Rows);
    }

    private (Home Home, int Row) Locate(Node node)
    {
        (Node host, int row) = Host(node);
        if (!homes.TryGetValue(host, out Home? home))
            homesInOrder.Add(
                homes[host] = home =
                    new(new(host.Rows * host.Stride), new(host.Rows * host.Stride), new bool[host.Rows])
            );
        return (home, row);
    }

    private (Node Host, int Row) Host(Node node)
    {
        int row = 0;
        while (hosts.TryGetValue(node, out (Node Host, int Row) within))
            (node, row) = (within.Host, row + within.Row);
        return (node, row);
    }

    private sealed record Home(Buffer Value, Buffer Adjoint, bool[] AdjointWritten);
}

using System.Runtime.InteropServices;
using Sablefish.Bayes.Autodiff.Operations;

namespace Sablefish.Bayes.Autodiff.Replay;

/// <summary>
/// Finds the arrays that repeat an earlier one (value numbering), so that parts of a model need not know what others have
/// worked out: equal data, and the same operation on the same arrays.
/// </summary>
internal static class Repeats
{
    /// <summary>Each repeat, with the first array like it. The nodes must be in the order of recording.</summary>
    public static Dictionary<Node, Node> Among(IEnumerable<Node> nodes)
    {
        Dictionary<Node, Node> repeats = [];
        Dictionary<object, Node> firsts = [];
        Node? First(Node node, int input) =>
            input < node.Inputs.Length
                ? repeats.GetValueOrDefault(node.Inputs[input], node.Inputs[input])
                : null;

        foreach (Node node in nodes)
        {
            if (node.Meaning is not { } meaning)
                continue;
            var key = (node.GetType(), node.Rows, node.Columns, meaning, First(node, 0), First(node, 1));
            if (!firsts.TryAdd(key, node))
                repeats[node] = firsts[key];
        }

        return repeats;
    }
}

/// <summary>An array that equals any other with the same bits.</summary>
internal sealed record Contents<T>(T[] Values)
    where T : unmanaged
{
    private ReadOnlySpan<byte> Bytes => MemoryMarshal.AsBytes(Values.AsSpan());

    public bool Equals(Contents<T>? other) => other is not null && Bytes.SequenceEqual(other.Bytes);

    public override int GetHashCode()
    {
        HashCode hash = default;
        hash.AddBytes(Bytes);
        return hash.ToHashCode();
    }
}

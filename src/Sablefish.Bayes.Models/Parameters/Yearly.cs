namespace Sablefish.Bayes.Models;

/// <summary>A row of values for each block of years in which they do not change. So what is constant is recorded once.</summary>
internal sealed class Yearly
{
    private readonly int[] starts;
    private readonly Var?[] rows;

    /// <param name="byBlock">A row for each block.</param>
    /// <param name="starts">The place of each block's first year, rising from 0. The last block has no end.</param>
    public Yearly(Var byBlock, IEnumerable<int> starts)
    {
        ByBlock = byBlock;
        this.starts = [.. starts];
        rows = new Var?[this.starts.Length];
    }

    public Var ByBlock { get; }

    public IReadOnlyList<int> Starts => starts;

    public static Yearly Constant(Var row) => new(row, [0]);

    /// <summary>A row for each year, from the first.</summary>
    public static Yearly EachYear(Var rows) => new(rows, Enumerable.Range(0, rows.Rows));

    /// <summary>Applies an equation to several of these at once. It gets a row for each block, or one row of what is constant.</summary>
    public static Yearly Combine(IReadOnlyList<Yearly> inputs, Func<Var[], Var> equation)
    {
        int[] starts = [.. inputs.SelectMany(input => input.starts).Append(0).Distinct().Order()];
        Var result = equation([.. inputs.Select(input => input.In(starts))]);

        // The equation may not use the inputs that change.
        return result.Rows == 1 ? Constant(result) : new(result, starts);
    }

    public Yearly Map(Func<Var, Var> equation) => new(equation(ByBlock), starts);

    /// <summary>The row of the year at place t.</summary>
    public Var In(int t)
    {
        int block = BlockOf(t);
        return starts.Length == 1 ? ByBlock : rows[block] ??= ByBlock.Row(block);
    }

    /// <summary>A row for each of these rising places, or one row for all if they share a block.</summary>
    public Var In(IReadOnlyList<int> places)
    {
        int[] blocks = [.. places.Select(BlockOf)];
        int different = blocks.Distinct().Count();
        if (different == 1)
            return In(places[0]);
        return different == blocks.Length
            ? ByBlock.TakeRows(blocks)
            : Multiply(
                Matrices.Of(blocks.Length, starts.Length, (row, block) => blocks[row] == block ? 1 : 0),
                ByBlock
            );
    }

    /// <summary>The row of <see cref="ByBlock"/> that the year at place t has.</summary>
    public int BlockOf(int t) => Array.FindLastIndex(starts, start => start <= t);
}

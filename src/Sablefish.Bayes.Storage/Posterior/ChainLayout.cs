using Sablefish.Bayes.Sampling;
using static System.FormattableString;

namespace Sablefish.Bayes.Storage.Posterior;

/// <summary>Sorts a table's rows into chains, by whatever its columns say of chain and iteration.</summary>
internal static class ChainLayout
{
    /// <summary>The most numbers that a file of draws may hold: 4 GB in memory.</summary>
    public const long MaxValues = 500_000_000;

    // In order of preference: R's posterior and CmdStanPy, whose names no variable has, then ArviZ, coda and hand-made tables.
    private static readonly string[] ChainNames = [".chain", "chain__", "chain"];
    private static readonly string[] IterationNames =
    [
        ".iteration",
        "iter__",
        ".draw",
        "draw__",
        "iteration",
        "iter",
        "draw",
    ];

    public static bool MayBePosition(string name) =>
        ChainNames.Concat(IterationNames).Contains(name, StringComparer.OrdinalIgnoreCase);

    public static void RefuseTooMany(string path, long rows, int columns)
    {
        if (rows < 0 || rows > MaxValues / Math.Max(columns, 1))
        {
            throw new InputException(
                path,
                null,
                $"the file holds more than the limit of {MaxValues} numbers. Thin the draws, or keep fewer columns."
            );
        }
    }

    public static Draws Arrange(DrawTable table)
    {
        if (table.Columns.CountBy(each => each.Name).FirstOrDefault(name => name.Value > 1).Key is { } twice)
            throw table.Error($"two columns are named '{twice}'.");
        if (table.Rows == 0)
            throw table.Error("the file holds no draws.");

        double[] chain = ChainOfEachRow(table);
        double[] iteration = Positions(table, IterationNames)
            ?? [.. Enumerable.Range(0, table.Rows).Select(row => (double)row)];
        // Some programs count from 0 again after the warm-up.
        double[] warmup = table.Find(SamplerColumns.Warmup) ?? new double[table.Rows];
        (double Chain, double, double Iteration) Place(int row) => (chain[row], -warmup[row], iteration[row]);
        int[] order = [.. Enumerable.Range(0, table.Rows).OrderBy(Place)];
        foreach ((int before, int row) in order.Zip(order.Skip(1)))
        {
            if (Place(before) == Place(row))
                throw Repeated(table, before, row, iteration[row], chain);
        }
        int[] lengths = [.. order.CountBy(row => chain[row]).Select(each => each.Value)];
        RefuseUnequal(table.Path, lengths);

        bool inOrder = order.Index().All(row => row.Index == row.Item);
        double[] Sorted(double[] values) => inOrder ? values : [.. order.Select(row => values[row])];
        bool IsPosition(DrawColumn column) =>
            MayBePosition(column.Name)
            && (IsReserved(column.Name) || (!table.IsStan && Counts(Sorted(column.Values), lengths[0])));
        DrawColumn[] variables =
        [
            .. table.Columns.Where(column =>
                column.Values != chain && column.Values != iteration && !IsPosition(column)
            ),
        ];
        if (variables.Length == 0)
            throw table.Error("the file holds no draws.");
        return new Draws(
            lengths.Length,
            variables.Select(variable => KeyValuePair.Create(variable.Name, Sorted(variable.Values)))
        );
    }

    public static void RefuseUnequal(string path, IReadOnlyList<int> lengths)
    {
        if (lengths.Min() != lengths.Max())
        {
            throw new InputException(
                path,
                null,
                $"the chains differ in length, from {lengths.Min()} to {lengths.Max()} draws. Is the file cut short?"
            );
        }
    }

    private static bool IsReserved(string name) => name.StartsWith('.') || Verdict.IsSamplerColumn(name);

    /// <summary>Whether these are whole numbers that never fall within a chain, as those of a counter are.</summary>
    private static bool Counts(double[] values, int iterations) =>
        values.All(double.IsInteger)
        && values.Chunk(iterations).All(chain => chain.SequenceEqual(chain.Order()));

    private static double[] ChainOfEachRow(DrawTable table)
    {
        double[] marked = Positions(table, ChainNames) ?? new double[table.Rows];
        int held = marked.Distinct().Count();
        if (table.Chains is not { } chains || chains == held)
            return marked;
        if (held > 1)
            throw table.Error($"its own column marks {held} chains, and --chains says {chains}.");
        if (table.Rows % chains != 0)
            throw table.Error($"its {table.Rows} rows do not make {chains} chains of one length.");
        int length = table.Rows / chains;
        return [.. Enumerable.Range(0, table.Rows).Select(row => (double)(row / length + 1))];
    }

    private static InputException Repeated(
        DrawTable table,
        int first,
        int second,
        double iteration,
        double[] chain
    )
    {
        bool hasChains = chain.Distinct().Count() > 1;
        string where = table.Lines is { } lines
            ? $"here and on line {lines[first]}"
            : $"in rows {first + 1} and {second + 1}";
        string cause = hasChains
            ? Invariant($"iteration {iteration} appears twice in chain {chain[second]}: {where}.")
            : Invariant($"iteration {iteration} appears twice: {where}. ")
                + "If the file holds several chains, one after another, say how many with --chains.";
        return new InputException(table.Path, table.Lines?[second], cause);
    }

    private static double[]? Positions(DrawTable table, string[] names)
    {
        // A column of fractions is a variable, whatever it is called.
        bool Fits(DrawColumn column) =>
            IsReserved(column.Name)
            || (!table.IsStan && 2 * column.Values.Count(double.IsInteger) >= table.Rows);
        (string name, double[]? values) = names
            .SelectMany(wanted =>
                table.Columns.Where(column => column.Name.Equals(wanted, StringComparison.OrdinalIgnoreCase))
            )
            .FirstOrDefault(Fits);
        if (values?.All(double.IsInteger) == false)
            throw table.Error($"column '{name}' must hold a whole number in every row.");
        return values;
    }
}

using Sablefish.Bayes.Sampling;

namespace Sablefish.Bayes.Storage.Posterior;

/// <summary>Sorts a table's rows into chains, by whatever its columns say of chain and iteration.</summary>
internal static class ChainLayout
{
    /// <summary>The most numbers that a file of draws may hold: 4 GB in memory.</summary>
    public const long MaxValues = 500_000_000;

    // In order of preference: R's posterior, then CmdStanPy, then ArviZ, coda and hand-made tables.
    private static readonly string[] ChainNames = [".chain", "chain__", "chain"];
    private static readonly string[] IterationNames =
    [
        ".iteration",
        "iter__",
        "iteration",
        "iter",
        ".draw",
        "draw__",
        "draw",
    ];

    public static bool IsPosition(string name) =>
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

    public static Draws Arrange(string path, IReadOnlyList<(string Name, double[] Values)> columns)
    {
        if (columns.CountBy(column => column.Name).FirstOrDefault(name => name.Value > 1).Key is { } repeated)
            throw new InputException(path, null, $"two columns are named '{repeated}'.");
        if (columns.Any(column => column.Name == ".log_weight"))
            throw new InputException(
                path,
                null,
                "these draws are weighted (.log_weight), and have no R-hat. Diagnose each model's own draws."
            );
        (string Name, double[] Values)[] variables = [.. columns.Where(column => !IsPosition(column.Name))];
        if (variables.Length == 0 || variables[0].Values.Length == 0)
            throw new InputException(path, null, "the file holds no draws.");

        int count = variables[0].Values.Length;
        double[] chain = Positions(path, columns, ChainNames) ?? new double[count];
        double[] iteration = Positions(path, columns, IterationNames)
            ?? [.. Enumerable.Range(0, count).Select(row => (double)row)];
        int[] order =
        [
            .. Enumerable.Range(0, count).OrderBy(row => chain[row]).ThenBy(row => iteration[row]),
        ];
        foreach ((int before, int row) in order.Zip(order.Skip(1)))
        {
            if (chain[before] == chain[row] && iteration[before] == iteration[row])
            {
                throw new InputException(
                    path,
                    null,
                    FormattableString.Invariant(
                        $"iteration {iteration[row]} appears twice in one chain. Is a .chain column missing?"
                    )
                );
            }
        }
        int[] lengths = [.. order.CountBy(row => chain[row]).Select(each => each.Value)];
        RefuseUnequal(path, lengths);

        bool inOrder = order.Index().All(row => row.Index == row.Item);
        double[] Sorted(double[] values) => inOrder ? values : [.. order.Select(row => values[row])];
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

    private static double[]? Positions(
        string path,
        IReadOnlyList<(string Name, double[] Values)> columns,
        string[] names
    )
    {
        (string name, double[]? values) = names
            .SelectMany(wanted =>
                columns.Where(column => column.Name.Equals(wanted, StringComparison.OrdinalIgnoreCase))
            )
            .FirstOrDefault();
        if (values?.All(double.IsInteger) == false)
            throw new InputException(path, null, $"column '{name}' must hold a whole number in every row.");
        return values;
    }
}

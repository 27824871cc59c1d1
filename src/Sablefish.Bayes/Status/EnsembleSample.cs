using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Storage.Output;
using Sablefish.Bayes.Storage.Runs;

namespace Sablefish.Bayes.Status;

/// <summary>
/// Equally weighted draws from a run's ensemble, none twice and in random order. Each model gives its weight's share of the rows,
/// to within one, and the columns are those that all the models have.
/// </summary>
internal sealed class EnsembleSample
{
    private const int Format = 1;
    private readonly List<(string Name, Array Values)> columns;
    private readonly Dictionary<string, string> metadata;

    public EnsembleSample(FinishedRun run, int size, long seed)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(size, Largest(run));
        PublishedFit[] fits = Weighted(run);
        var random = new RandomStream(seed, FinishedRun.Mixture, "ensemble sample");
        int[] counts = Shares([.. fits.Select(fit => fit.Weight)], size, random.Uniform()),
            rows = Shuffled(size, random);
        (string[] models, int[] chains, int[] iterations, int[] converged) = (
            new string[size],
            new int[size],
            new int[size],
            new int[size]
        );
        OrderedDictionary<string, double[]>? values = null;
        int filled = 0;
        foreach ((PublishedFit fit, int count) in fits.Zip(counts))
        {
            Draws draws = fit.ReadDraws();
            values ??= new(
                draws
                    .Names.Where(name => !Verdict.IsSamplerColumn(name))
                    .Select(name => KeyValuePair.Create(name, new double[size]))
            );
            foreach (string absent in values.Keys.Where(name => !draws.Contains(name)).ToList())
                values.Remove(absent);
            foreach (int draw in Shuffled(draws.Count, random).Take(count))
            {
                int row = rows[filled++];
                (models[row], chains[row], iterations[row]) = (
                    fit.Name,
                    draw / draws.Iterations + 1,
                    draw % draws.Iterations + 1
                );
                converged[row] = fit.Record.Converged ? 1 : 0;
                foreach ((string name, double[] column) in values)
                    column[row] = draws[name][draw];
            }
        }
        columns =
        [
            ("model", models),
            ("source_chain", chains),
            ("source_iteration", iterations),
            ("converged", converged),
            .. values!.Select(column => (column.Key, (Array)column.Value)),
        ];
        metadata = new()
        {
            ["sablefish.format"] = Table.Exact(Format),
            ["sablefish.hash"] = run.Manifest.Hash,
            ["sablefish.seed"] = Table.Exact(seed),
        };
    }

    /// <summary>The size at which the first model would run out of draws.</summary>
    public static int Largest(FinishedRun run) =>
        (int)
            Weighted(run)
                .Min(fit =>
                    fit.Record.Verdict is { } verdict ? verdict.Chains * verdict.Iterations / fit.Weight : 0
                );

    /// <summary>Systematic rounding: with an offset uniform on [0, 1), each count has exactly the expectation size x weight.</summary>
    public static int[] Shares(IReadOnlyList<double> weights, int size, double offset)
    {
        int Upto(int models) =>
            models == weights.Count
                ? size
                : Math.Min(size, (int)(size * weights.Take(models).Sum() + offset));
        return [.. Enumerable.Range(0, weights.Count).Select(model => Upto(model + 1) - Upto(model))];
    }

    public void SaveParquet(string path) => ParquetFile.Save(path, columns, metadata);

    public void SaveCsv(string path)
    {
        var table = new Table(
            "A weighted sample of the ensemble",
            [.. columns.Select(column => column.Name)]
        );
        for (int row = 0; row < columns[0].Values.Length; row++)
            table.Add([.. columns.Select(column => column.Values.GetValue(row))]);
        CsvFile.Save(table, path);
    }

    private static PublishedFit[] Weighted(FinishedRun run) => [.. run.Fits.Where(fit => fit.Weight > 0)];

    private static int[] Shuffled(int count, RandomStream random)
    {
        int[] order = [.. Enumerable.Range(0, count)];
        for (int i = count - 1; i > 0; i--)
        {
            int other = random.Below(i + 1);
            (order[i], order[other]) = (order[other], order[i]);
        }
        return order;
    }
}

using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.States;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Simulation.Loop;
using Sablefish.Bayes.Storage.Runs;
using Columns = System.Collections.Generic.IReadOnlyList<(string Name, System.Array Values)>;

namespace Sablefish.Bayes.Exporting;

/// <summary>One model's part of an export: its chosen draws, and the rows of each table for each of them.</summary>
internal sealed class ExportedModel
{
    private readonly PublishedFit fit;
    private readonly IStockModel model;
    private readonly double weight;
    private readonly int[] picked;
    private readonly IReadOnlyList<StateTable> tables;

    /// <param name="fit">Of the model.</param>
    /// <param name="model">As it was fitted.</param>
    /// <param name="count">How many draws to pick, as a simulation picks them. Null is all, in their order.</param>
    /// <param name="weight">Of each.</param>
    /// <param name="seed">Picks them.</param>
    public ExportedModel(PublishedFit fit, IStockModel model, int? count, double weight, long seed)
    {
        this.fit = fit;
        this.model = model;
        this.weight = weight;
        tables = StateTable.Of(model);
        int available = Available(fit);
        int[] order = count is int wanted
            ? ClosedLoop.PickDraws(seed, fit.Name, available, Math.Min(wanted, available))
            : [.. Enumerable.Range(0, available)];
        picked = [.. Enumerable.Range(0, count ?? available).Select(i => order[i % available])];
    }

    public string Name => fit.Name;

    public int Count => picked.Length;

    /// <summary>Whether it has fewer draws than were asked of it, so that some come again.</summary>
    public bool Repeats => Count > Available(fit);

    public IEnumerable<string> TableNames => ["draws", "quantities", .. tables.Select(table => table.Name)];

    /// <summary>A fit at the mode has that one point.</summary>
    public static int Available(PublishedFit fit) =>
        fit.Record.Verdict is { } verdict ? verdict.Chains * verdict.Iterations : 1;

    /// <summary>The rows of a table for one draw after another.</summary>
    public IEnumerable<Columns> Rows(string table) =>
        table switch
        {
            "draws" => picked.Select(Source),
            "quantities" => Quantities(),
            _ => State(tables.First(each => each.Name == table)),
        };

    /// <summary>The mode is in chain 0.</summary>
    private Columns Source(int draw)
    {
        int? iterations = fit.Record.Verdict?.Iterations;
        return
        [
            ("model", (string[])[fit.Name]),
            ("chain", (int[])[draw / iterations + 1 ?? 0]),
            ("iteration", (int[])[draw % iterations + 1 ?? 0]),
            ("weight", (double[])[weight]),
            ("converged", (int[])[fit.Record.Converged ? 1 : 0]),
        ];
    }

    /// <summary>They are read and not worked out again, so they are those behind the run's status table.</summary>
    private IEnumerable<Columns> Quantities()
    {
        Estimate[] status = [.. fit.Record.Estimates.Where(estimate => estimate.Kind == QuantityKind.Status)];
        string[] names = [.. status.Select(estimate => estimate.Quantity)];
        string[] units = [.. status.Select(estimate => estimate.Unit)];
        double[] atMode = [.. status.Select(estimate => estimate.Value)];
        return Values(names, () => atMode)
            .Select(Columns (values) => [("quantity", names), ("unit", units), ("value", values)]);
    }

    private IEnumerable<Columns> State(StateTable table)
    {
        Func<double[], double[][]> read = table.CreateReader();
        string[] names = [.. table.ValueNames];
        return Values(model.ParameterNames, () => fit.ReadMode(model.ParameterNames))
            .Select(Columns (point) => [.. table.Keys, .. names.Zip<string, Array>(read(point))]);
    }

    /// <summary>Some columns of each chosen draw. They are read again for each table, so that only one model's are ever in memory.</summary>
    private IEnumerable<double[]> Values(IReadOnlyList<string> columns, Func<double[]> atMode)
    {
        if (fit.Record.ModeOnly)
            return Enumerable.Repeat(atMode(), Count);
        Draws draws = fit.ReadDraws([.. columns]);
        return picked.Select(draw => draws.Row(draw, columns));
    }
}

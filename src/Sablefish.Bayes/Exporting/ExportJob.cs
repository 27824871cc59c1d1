using System.Collections.Concurrent;
using Sablefish.Bayes.Status;
using Sablefish.Bayes.Storage;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Exports;
using Sablefish.Bayes.Storage.Output;
using Sablefish.Bayes.Storage.Runs;
using static System.FormattableString;
using Columns = System.Collections.Generic.IReadOnlyList<(string Name, System.Array Values)>;

namespace Sablefish.Bayes.Exporting;

/// <summary>The <c>export</c> job: the state of the stock in each of a run's draws, written a few draws at a time.</summary>
internal static class ExportJob
{
    public const int MostDraws = 1_000_000;

    // A row group ends with the draw that brings it to so many rows.
    private const int GroupRows = 100_000;

    public static IReadOnlyList<string> TableNames => ExportFolder.TableNames;

    public static ExportFolder FolderOf(ExportRequest request) =>
        new(request.Folder ?? Path.Combine(request.Run, ExportFolder.UsualName));

    /// <summary>Returns the paths of the files.</summary>
    public static IReadOnlyList<string> Run(ExportRequest request, CancellationToken cancellation)
    {
        if (request.Draws is < 1 or > MostDraws)
            throw new InputException("--draws", null, Invariant($"give from 1 to {MostDraws}."));
        FinishedRun run = FinishedRun.Open(request.Run);
        long seed = request.Seed ?? run.Manifest.Seed;
        ExportedModel[] models = Choose(run, request.Draws, seed);
        string[] tables = TablesOf(request, [.. models[0].TableNames]);
        ExportManifest manifest = new()
        {
            State = RunState.Running,
            RunHash = run.Manifest.Hash,
            Seed = seed,
            Draws = models.Sum(model => model.Count),
            Converged = run.Converged,
            Warnings =
            [
                .. run.Caveats,
                .. models
                    .Where(model => model.Repeats)
                    .Select(model =>
                        Invariant($"{model.Name} has fewer than {model.Count} draws, so some are repeated.")
                    ),
            ],
        };
        Dictionary<string, string> metadata = new()
        {
            ["sablefish.format"] = Table.Exact(manifest.Format),
            ["sablefish.hash"] = manifest.RunHash,
            ["sablefish.seed"] = Table.Exact(seed),
            ["sablefish.converged"] = Table.Exact(manifest.Converged),
        };

        ExportFolder folder = FolderOf(request);
        using IDisposable held = folder.Begin(manifest);
        ConcurrentDictionary<string, string> written = [];
        void Write(IEnumerable<string> some)
        {
            foreach (string table in some)
            {
                IEnumerable<Columns> draws = models.SelectMany(model => model.Rows(table));
                ParquetFile.SaveGroups(folder.FileOf(table), Groups(draws, cancellation), metadata);
                written[table] = Provenance.HashOfFile(folder.FileOf(table));
            }
        }

        // The numbers take as long as all the other tables together, so they have a thread of their own.
        string[] apart = request.Threads == 1 ? [] : [.. tables.Intersect(["numbers"])];
        Task beside = Task.Run(() => Write(apart), CancellationToken.None);
        try
        {
            Write(tables.Except(apart));
        }
        finally
        {
            beside.GetAwaiter().GetResult();
        }

        Dictionary<string, string> checksums = tables.ToDictionary(table => table, table => written[table]);
        JsonFile.Save(manifest with { State = RunState.Finished, Tables = checksums }, folder.Manifest);
        return [.. tables.Select(folder.FileOf), folder.Manifest];
    }

    /// <summary>Each model gives its weight's share of the draws, to within one.</summary>
    private static ExportedModel[] Choose(FinishedRun run, int? draws, long seed)
    {
        Assessment inputs = FittedModel.InputsOf(run.Folder);
        PublishedFit[] fits =
            run.Fits.Count == 1 ? [run.Fits[0]] : [.. run.Fits.Where(fit => fit.Weight > 0)];
        double[] weights = [.. fits.Select(fit => fits.Length == 1 ? 1 : fit.Weight)];
        int[]? counts = draws is int total ? EnsembleSample.Shares(weights, total, offset: 0.5) : null;
        return
        [
            .. fits.Select(
                (fit, m) =>
                    new ExportedModel(
                        fit,
                        FittedModel.Require(run, fit, inputs.Model(fit.Name)).Model,
                        counts?[m],
                        weight: 1.0 / draws ?? weights[m] / ExportedModel.Available(fit),
                        seed
                    )
            ),
        ];
    }

    private static string[] TablesOf(ExportRequest request, string[] available)
    {
        foreach (string unknown in request.Tables?.Except(available) ?? [])
            throw new InputException(
                "--tables",
                null,
                $"this run has no table {Spelling.Quote(unknown)}. {Spelling.Suggest(unknown, available)}"
            );
        return [.. available.Where(table => table == "draws" || request.Tables?.Contains(table) != false)];
    }

    /// <summary>Numbers the draws, and gathers their rows.</summary>
    private static IEnumerable<Columns> Groups(IEnumerable<Columns> draws, CancellationToken cancellation)
    {
        List<Columns> gathered = [];
        int rows = 0;
        foreach ((int place, Columns draw) in draws.Index())
        {
            cancellation.ThrowIfCancellationRequested();
            int[] number = new int[draw[0].Values.Length];
            Array.Fill(number, place + 1);
            gathered.Add([("draw", number), .. draw]);
            rows += number.Length;
            if (rows < GroupRows)
                continue;
            yield return Joined(gathered, rows);
            gathered.Clear();
            rows = 0;
        }
        if (gathered.Count > 0)
            yield return Joined(gathered, rows);
    }

    private static Columns Joined(List<Columns> draws, int rows)
    {
        Array Column(int column)
        {
            Array all = Array.CreateInstanceFromArrayType(draws[0][column].Values.GetType(), rows);
            int filled = 0;
            foreach (Array part in draws.Select(draw => draw[column].Values))
            {
                part.CopyTo(all, filled);
                filled += part.Length;
            }
            return all;
        }

        return [.. draws[0].Select((first, column) => (first.Name, Column(column)))];
    }
}

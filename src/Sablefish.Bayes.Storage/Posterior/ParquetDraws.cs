using System.Globalization;
using System.Text.Json;
using Parquet;
using Parquet.Schema;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Storage.Output;

namespace Sablefish.Bayes.Storage.Posterior;

/// <summary>Draws as one flat Parquet table, which R's <c>posterior</c> reads as it is.</summary>
internal static class ParquetDraws
{
    public const int Format = 1;

    private const string KeyPrefix = "sablefish.";
    private static readonly string[] IntegerColumns = ["treedepth__", "n_leapfrog__", "divergent__"];

    /// <summary>Writes the draws, with <paramref name="provenance"/> among the file's metadata.</summary>
    public static void Save(string path, StoredDraws stored, IReadOnlyDictionary<string, string> provenance)
    {
        Draws draws = stored.Draws;
        int[] Numbered(Func<int, int> fromZero) =>
            [.. Enumerable.Range(0, draws.Count).Select(row => fromZero(row) + 1)];
        Array Values(string name) =>
            IntegerColumns.Contains(name)
                ? Array.ConvertAll(draws.Column(name), value => (int)value)
                : draws.Column(name);

        Dictionary<string, string> metadata = new(provenance)
        {
            ["format"] = Table.Exact(Format),
            ["parameters"] = JsonSerializer.Serialize(stored.Parameters),
            ["max_tree_depth"] = Table.Exact(stored.MaxTreeDepth),
        };
        ParquetFile.Save(
            path,
            [
                (".chain", Numbered(row => row / draws.Iterations)),
                (".iteration", Numbered(row => row % draws.Iterations)),
                (".draw", Numbered(row => row)),
                .. draws.Names.Select(name => (name, Values(name))),
            ],
            metadata.ToDictionary(entry => KeyPrefix + entry.Key, entry => entry.Value)
        );
    }

    /// <summary>Reads what <see cref="Save"/> wrote: every column, or only those named.</summary>
    public static StoredDraws Read(string path, IReadOnlyCollection<string>? only = null)
    {
        using FileStream file = InputStream.Open(path);
        try
        {
            return ReadAsync(path, new BlockingStream(file), only).GetAwaiter().GetResult();
        }
        // Damaged bytes surface from the library as exceptions of nearly any type.
        catch (Exception error) when (error is not InputException)
        {
            throw Damaged(path, error);
        }
    }

    public static InputException Damaged(string path, Exception error) =>
        new(
            path,
            null,
            $"the Parquet file is damaged or cut short ({error.Message.ReplaceLineEndings(" ")})"
        );

    /// <summary>A table without columns, but with what we saved in the file's metadata. A newer format is refused.</summary>
    public static DrawTable Describe(string path, IReadOnlyDictionary<string, string> metadata)
    {
        string? Saved(string key) => metadata.GetValueOrDefault(KeyPrefix + key);
        if (Saved("format") is { } format)
            NewerFormat.Refuse(path, format, Format);
        DrawTable table = new(path, [])
        {
            Parameters = JsonSerializer.Deserialize<string[]>(Saved("parameters") ?? "[]") ?? [],
        };
        return Saved("max_tree_depth") is { } depth
            ? table with
            {
                MaxTreeDepth = int.Parse(depth, CultureInfo.InvariantCulture),
            }
            : table;
    }

    private static async Task<StoredDraws> ReadAsync(
        string path,
        Stream stream,
        IReadOnlyCollection<string>? only
    )
    {
        await using ParquetReader reader = await ParquetReader.CreateAsync(stream);
        DrawTable table = Describe(path, reader.CustomMetadata);
        DataField[] fields =
        [
            .. reader.Schema.DataFields.Where(field =>
                only is null || field.Name is ".chain" or ".iteration" || only.Contains(field.Name)
            ),
        ];
        if (only?.Except(fields.Select(field => field.Name)).FirstOrDefault() is { } absent)
            throw new InputException(path, null, $"the file has no column '{absent}'.");
        long rows = reader.RowGroups.Sum(group => group.RowCount);
        if (rows != reader.Metadata!.NumRows)
            throw new InvalidDataException("Its counts of rows disagree.");
        ChainLayout.RefuseTooMany(path, rows, fields.Length);

        List<DrawColumn> columns = [];
        foreach (DataField field in fields)
        {
            double[] values =
                field.ClrType == typeof(int)
                    ? Array.ConvertAll(await ReadColumnAsync<int>(reader, field, (int)rows), value =>
                        (double)value
                    )
                    : await ReadColumnAsync<double>(reader, field, (int)rows);
            columns.Add(new(field.Name, values));
        }
        return new StoredDraws(ChainLayout.Arrange(table with { Columns = columns }))
        {
            Parameters = table.Parameters,
            MaxTreeDepth = table.MaxTreeDepth,
        };
    }

    private static async Task<T[]> ReadColumnAsync<T>(ParquetReader reader, DataField field, int rows)
        where T : struct
    {
        T[] values = new T[rows];
        for (int index = 0, start = 0; index < reader.RowGroupCount; index++)
        {
            using ParquetRowGroupReader group = reader.OpenRowGroupReader(index);
            int count = (int)group.RowCount;
            if (count > 0)
                await group.ReadAsync(field, values.AsMemory(start, count));
            start += count;
        }
        return values;
    }
}

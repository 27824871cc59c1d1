using System.Globalization;
using System.Numerics;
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

    /// <summary>Reads our own files and those of other programs: every numeric column, or only those named.</summary>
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
            throw new InputException(
                path,
                null,
                $"the Parquet file is damaged or cut short ({error.Message.ReplaceLineEndings(" ")})"
            );
        }
    }

    private static async Task<StoredDraws> ReadAsync(
        string path,
        Stream stream,
        IReadOnlyCollection<string>? only
    )
    {
        await using ParquetReader reader = await ParquetReader.CreateAsync(stream);
        string? Metadata(string key) => reader.CustomMetadata.GetValueOrDefault(KeyPrefix + key);
        if (Metadata("format") is { } format)
            NewerFormat.Refuse(path, format, Format);

        // pandas stores a row index that is not 0, 1, 2, ... as a column.
        Field[] fields =
        [
            .. reader
                .Schema.Fields.Where(field =>
                    !field.Name.StartsWith("__index_level_", StringComparison.Ordinal)
                )
                .Where(field =>
                    only is null || field.Name is ".chain" or ".iteration" || only.Contains(field.Name)
                ),
        ];
        if (only?.Except(fields.Select(field => field.Name)).FirstOrDefault() is { } absent)
            throw new InputException(path, null, $"the file has no column '{absent}'.");
        long[] groupRows = [.. reader.RowGroups.Select(group => group.RowCount)];
        if (groupRows.Sum() != reader.Metadata!.NumRows)
            throw new InvalidDataException("Its counts of rows disagree.");
        ChainLayout.RefuseTooMany(path, groupRows.Sum(), fields.Length);

        List<(string, double[])> columns = [];
        List<string> skipped = [];
        foreach (Field field in fields)
        {
            if (
                field is DataField { IsArray: false } flat
                && await ReadColumnAsync(reader, flat, (int)groupRows.Sum()) is { } values
            )
                columns.Add((field.Name, values));
            else if (ChainLayout.IsPosition(field.Name))
                throw new InputException(path, null, $"column '{field.Name}' must hold whole numbers.");
            else
                skipped.Add(field.Name);
        }
        var stored = new StoredDraws(ChainLayout.Arrange(path, columns)).LeavingOut(path, skipped);
        return stored with
        {
            Parameters = JsonSerializer.Deserialize<string[]>(Metadata("parameters") ?? "[]") ?? [],
            MaxTreeDepth = Metadata("max_tree_depth") is { } depth
                ? int.Parse(depth, CultureInfo.InvariantCulture)
                : stored.MaxTreeDepth,
        };
    }

    private static async Task<double[]?> ReadColumnAsync(ParquetReader reader, DataField field, int rows) =>
        Type.GetTypeCode(field.ClrType) switch
        {
            TypeCode.Double => await ReadColumnAsync<double>(reader, field, rows, Widen),
            TypeCode.Single => await ReadColumnAsync<float>(reader, field, rows, Widen),
            TypeCode.Int64 => await ReadColumnAsync<long>(reader, field, rows, Widen),
            TypeCode.Int32 => await ReadColumnAsync<int>(reader, field, rows, Widen),
            TypeCode.Int16 => await ReadColumnAsync<short>(reader, field, rows, Widen),
            TypeCode.SByte => await ReadColumnAsync<sbyte>(reader, field, rows, Widen),
            TypeCode.UInt64 => await ReadColumnAsync<ulong>(reader, field, rows, Widen),
            TypeCode.UInt32 => await ReadColumnAsync<uint>(reader, field, rows, Widen),
            TypeCode.UInt16 => await ReadColumnAsync<ushort>(reader, field, rows, Widen),
            TypeCode.Byte => await ReadColumnAsync<byte>(reader, field, rows, Widen),
            TypeCode.Boolean => await ReadColumnAsync<bool>(reader, field, rows, flag => flag ? 1 : 0),
            _ => null,
        };

    private static double Widen<T>(T value)
        where T : INumberBase<T> => double.CreateChecked(value);

    private static async Task<double[]> ReadColumnAsync<T>(
        ParquetReader reader,
        DataField field,
        int rows,
        Converter<T, double> widen
    )
        where T : struct
    {
        (T[] required, T?[] optional) = field.IsNullable
            ? (Array.Empty<T>(), new T?[rows])
            : (new T[rows], []);
        for (int index = 0, start = 0; index < reader.RowGroupCount; index++)
        {
            using ParquetRowGroupReader group = reader.OpenRowGroupReader(index);
            int count = (int)group.RowCount;
            if (count == 0)
                continue;
            if (field.IsNullable)
                await group.ReadAsync(field, optional.AsMemory(start, count));
            else
                await group.ReadAsync(field, required.AsMemory(start, count));
            start += count;
        }
        return field.IsNullable
            ? Array.ConvertAll(optional, value => value is { } known ? widen(known) : double.NaN)
            : required as double[] ?? Array.ConvertAll(required, widen);
    }
}

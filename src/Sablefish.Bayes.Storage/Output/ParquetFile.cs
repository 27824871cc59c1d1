using Parquet;
using Parquet.Schema;
using Columns = System.Collections.Generic.IReadOnlyList<(string Name, System.Array Values)>;

namespace Sablefish.Bayes.Storage.Output;

/// <summary>Writes a flat table of required columns, on the calling thread.</summary>
internal static class ParquetFile
{
    /// <summary>Each column is an array of <see cref="double"/>, <see cref="int"/> or <see cref="string"/>.</summary>
    public static void Save(string path, Columns columns, IReadOnlyDictionary<string, string> metadata) =>
        SaveGroups(path, [columns], metadata);

    /// <summary>Takes one row group at a time, so the table need not fit in memory. All have the same columns.</summary>
    public static void SaveGroups(
        string path,
        IEnumerable<Columns> groups,
        IReadOnlyDictionary<string, string> metadata
    ) =>
        AtomicFile.Write(path, stream =>
            WriteAsync(new BlockingStream(stream), groups, metadata).GetAwaiter().GetResult()
        );

    private static async Task WriteAsync(
        Stream stream,
        IEnumerable<Columns> groups,
        IReadOnlyDictionary<string, string> metadata
    )
    {
        using IEnumerator<Columns> next = groups.GetEnumerator();
        if (!next.MoveNext())
            throw new ArgumentException("A table needs a row group.", nameof(groups));
        DataField[] fields =
        [
            .. next.Current.Select(column => new DataField(
                column.Name,
                column.Values.GetType().GetElementType()!,
                isNullable: false
            )),
        ];
        var options = new ParquetOptions { CompressionMethod = CompressionMethod.Snappy };
        await using ParquetWriter writer = await ParquetWriter.CreateAsync(
            new ParquetSchema(fields),
            stream,
            options
        );
        writer.CustomMetadata = metadata.ToDictionary();
        do await WriteGroupAsync(writer, fields, next.Current);
        while (next.MoveNext());
    }

    private static async Task WriteGroupAsync(ParquetWriter writer, DataField[] fields, Columns columns)
    {
        using ParquetRowGroupWriter group = writer.CreateRowGroup();
        foreach ((DataField field, (_, Array values)) in fields.Zip(columns))
        {
            await (
                values switch
                {
                    double[] numbers => group.WriteAsync<double>(field, numbers.AsMemory()),
                    int[] integers => group.WriteAsync<int>(field, integers.AsMemory()),
                    _ => group.WriteAsync(field, (string[])values),
                }
            );
        }
        group.CompleteValidate();
    }
}

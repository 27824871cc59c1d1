using Parquet;
using Parquet.Schema;

namespace Sablefish.Bayes.Storage.Output;

/// <summary>Reads what <see cref="ParquetFile"/> wrote, one row group at a time and on the calling thread.</summary>
internal static class ParquetGroups
{
    public static IEnumerable<IReadOnlyList<(string Name, Array Values)>> Read(string path)
    {
        using FileStream file = InputStream.Open(path);
        ParquetReader reader = ParquetReader.CreateAsync(new BlockingStream(file)).GetAwaiter().GetResult();
        for (int index = 0; index < reader.RowGroupCount; index++)
            yield return ReadAsync(reader, index).GetAwaiter().GetResult();
    }

    private static async Task<List<(string, Array)>> ReadAsync(ParquetReader reader, int index)
    {
        using ParquetRowGroupReader group = reader.OpenRowGroupReader(index);
        async Task<Array> Numbers<T>(DataField field)
            where T : struct
        {
            T[] values = new T[group.RowCount];
            await group.ReadAsync(field, values.AsMemory());
            return values;
        }

        async Task<Array> Texts(DataField field)
        {
            string?[] values = new string?[group.RowCount];
            await group.ReadAsync(field, values.AsMemory());
            return values;
        }

        List<(string, Array)> columns = [];
        foreach (DataField field in reader.Schema.DataFields)
        {
            Task<Array> values =
                field.ClrType == typeof(double) ? Numbers<double>(field)
                : field.ClrType == typeof(int) ? Numbers<int>(field)
                : Texts(field);
            columns.Add((field.Name, await values));
        }
        return columns;
    }
}

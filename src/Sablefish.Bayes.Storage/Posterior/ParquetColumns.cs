using Apache.Arrow;
using Apache.Arrow.Ipc;
using ParquetSharp.Arrow;
using ParquetSharp.IO;

namespace Sablefish.Bayes.Storage.Posterior;

/// <summary>
/// Reads any program's Parquet file with Apache's own decoder, since Parquet.Net misreads some types and encodings without an
/// error. Lists and records are spread over columns, as <c>sel[2,3]</c> and <c>growth.k</c>.
/// </summary>
internal sealed class ParquetColumns(string path)
{
    private readonly OrderedDictionary<string, TextColumn> columns = [];
    private readonly List<string> dates = [];
    private int rows;

    public static DrawTable Read(string path)
    {
        using FileStream file = InputStream.Open(path);
        try
        {
            using var source = new ManagedRandomAccessFile(file, leaveOpen: true);
            using var reader = new FileReader(source);
            return new ParquetColumns(path).Read(reader);
        }
        catch (Exception error) when (error is not (InputException or DllNotFoundException))
        {
            throw ParquetDraws.Damaged(path, error);
        }
    }

    private DrawTable Read(FileReader reader)
    {
        using ParquetSharp.ParquetFileReader file = reader.ParquetReader;
        IReadOnlyDictionary<string, string> metadata = file.FileMetaData.KeyValueMetadata;
        DrawTable described = ParquetDraws.Describe(path, metadata);
        ChainLayout.RefuseTooMany(path, file.FileMetaData.NumRows, file.FileMetaData.NumColumns);

        using IArrowArrayStream batches = reader.GetRecordBatchReader();
        while (batches.ReadNextRecordBatchAsync().AsTask().GetAwaiter().GetResult() is { } batch)
        {
            using (batch)
                Add(batch);
        }
        if (rows != file.FileMetaData.NumRows)
            throw new InvalidDataException("Its counts of rows disagree.");
        return TextColumn.Fill(described with { Labels = [.. dates.Distinct()] }, columns.Values);
    }

    private void Add(RecordBatch batch)
    {
        int?[] places = [.. Enumerable.Range(0, batch.Length).Select(row => (int?)row)];
        foreach ((Field field, IArrowArray array) in batch.Schema.FieldsList.Zip(batch.Arrays))
        {
            // pandas stores a row index that is not 0, 1, 2, ... as a column.
            if (!field.Name.StartsWith("__index_level_", StringComparison.Ordinal))
                Add(field.Name, array, places);
        }
        rows += batch.Length;
        if (columns.Values.FirstOrDefault(column => column.Values.Count != rows) is { } ragged)
            throw Ragged(ragged.Name);
    }

    /// <param name="name">Of the column.</param>
    /// <param name="array">Holds its values.</param>
    /// <param name="places">Where in the array each row's value lies, or null where it has none.</param>
    /// <param name="isElement">Whether the name ends in the index of a list.</param>
    private void Add(string name, IArrowArray array, int?[] places, bool isElement = false)
    {
        int?[] Moved(Func<int, int?> move) =>
            [.. places.Select(place => place is { } i && array.IsValid(i) ? move(i) : null)];
        void AddElements(IArrowArray elements, Func<int, int> start, Func<int, int> length)
        {
            int[] lengths = [.. Moved(i => length(i)).OfType<int>().Distinct()];
            if (lengths.Length > 1)
                throw Ragged(name);
            for (int element = 0; element < lengths.FirstOrDefault(); element++)
            {
                string indexed = isElement ? $"{name[..^1]},{element + 1}]" : $"{name}[{element + 1}]";
                Add(indexed, elements, Moved(i => start(i) + element), isElement: true);
            }
        }

        switch (array)
        {
            case MapArray:
                throw Unreadable(name, array);
            case ListArray list:
                AddElements(list.Values, i => list.ValueOffsets[i], list.GetValueLength);
                break;
            case LargeListArray list:
                AddElements(
                    list.Values,
                    i => (int)list.ValueOffsets[i],
                    i => (int)(list.ValueOffsets[i + 1] - list.ValueOffsets[i])
                );
                break;
            case FixedSizeListArray list:
                int size = ((Apache.Arrow.Types.FixedSizeListType)list.Data.DataType).ListSize;
                AddElements(list.Values, i => (list.Offset + i) * size, _ => size);
                break;
            case StructArray record:
                var type = (Apache.Arrow.Types.StructType)record.Data.DataType;
                foreach ((Field field, IArrowArray values) in type.Fields.Zip(record.Fields))
                    Add($"{name}.{field.Name}", values, Moved(i => i));
                break;
            case DictionaryArray factor:
                Func<int, double?> code = Numbers(factor.Indices)!;
                Add(name, factor.Dictionary, Moved(i => (int?)code(i)), isElement);
                break;
            case TimestampArray or Date32Array or Date64Array or Time32Array or Time64Array or DurationArray:
                dates.Add(name);
                break;
            default:
                AddValues(name, array, Moved(i => i));
                break;
        }
    }

    private void AddValues(string name, IArrowArray array, int?[] places)
    {
        Func<int, double?>? number = Numbers(array);
        Func<int, string?>? text = Texts(array);
        if (number is null && text is null)
            throw Unreadable(name, array);
        if (!columns.TryGetValue(name, out TextColumn? column))
            columns[name] = column = new TextColumn(path, name);
        if (column.Values.Count > rows)
            throw new InputException(path, null, $"two columns are named '{name}'.");
        ChainLayout.RefuseTooMany(path, rows + places.Length, columns.Count);

        foreach (int? place in places)
        {
            if (place is not { } i)
                column.Add(double.NaN);
            else if (number is not null)
                column.Add(number(i) ?? double.NaN);
            else
                column.Add(text!(i)?.Trim() ?? "", decimalComma: false, line: null);
        }
    }

    private static Func<int, double?>? Numbers(IArrowArray array) =>
        array switch
        {
            DoubleArray values => i => values.GetValue(i),
            FloatArray values => i => values.GetValue(i),
            HalfFloatArray values => i => (double?)values.GetValue(i),
            Int64Array values => i => values.GetValue(i),
            Int32Array values => i => values.GetValue(i),
            Int16Array values => i => values.GetValue(i),
            Int8Array values => i => values.GetValue(i),
            UInt64Array values => i => values.GetValue(i),
            UInt32Array values => i => values.GetValue(i),
            UInt16Array values => i => values.GetValue(i),
            UInt8Array values => i => values.GetValue(i),
            BooleanArray values => i => values.GetValue(i) == true ? 1 : 0,
            NullArray => _ => null,
            _ => null,
        };

    // A decimal may have more digits than .NET's own, so it is read from its text.
    private static Func<int, string?>? Texts(IArrowArray array) =>
        array switch
        {
            Decimal128Array values => values.GetString,
            Decimal256Array values => values.GetString,
            StringArray values => i => values.GetString(i),
            LargeStringArray values => i => values.GetString(i),
            StringViewArray values => i => values.GetString(i),
            _ => null,
        };

    private InputException Ragged(string name) =>
        new(
            path,
            null,
            $"the lists of column '{name}' differ in length from row to row, so their elements are not variables."
        );

    private InputException Unreadable(string name, IArrowArray array) =>
        new(
            path,
            null,
            $"column '{name}' is of type {array.Data.DataType.Name}, which cannot be judged. Save it as numbers, or leave it out."
        );
}

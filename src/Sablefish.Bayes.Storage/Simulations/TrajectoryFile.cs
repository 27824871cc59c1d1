using Parquet;
using Parquet.Schema;
using Sablefish.Bayes.Storage.Output;

namespace Sablefish.Bayes.Storage.Simulations;

/// <summary>One replicate's value of a series in one year.</summary>
internal readonly record struct SimulatedValue(string Series, string Model, int Year, double Value);

/// <summary>Reads a simulation's <c>trajectories.parquet</c>.</summary>
internal static class TrajectoryFile
{
    /// <summary>One procedure's values up to a year, of those of the series that the file has.</summary>
    public static IReadOnlyList<SimulatedValue> Read(
        FinishedSimulation simulation,
        string procedure,
        IReadOnlyList<string> series,
        int lastYear
    )
    {
        string path = simulation.Intact(simulation.Folder.Trajectories);
        using FileStream file = InputStream.Open(path);
        try
        {
            return ReadAsync(new BlockingStream(file)).GetAwaiter().GetResult();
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

        async Task<List<SimulatedValue>> ReadAsync(Stream stream)
        {
            await using ParquetReader reader = await ParquetReader.CreateAsync(stream);
            if (
                reader.CustomMetadata.GetValueOrDefault("sablefish.simulation_hash")
                != simulation.Manifest.Hash
            )
                throw new InputException(path, null, "the file is not from this folder's simulation.");
            Dictionary<string, DataField> fields = reader.Schema.DataFields.ToDictionary(field => field.Name);
            List<SimulatedValue> found = [];
            for (int index = 0; index < reader.RowGroupCount; index++)
            {
                using ParquetRowGroupReader group = reader.OpenRowGroupReader(index);
                int rows = (int)group.RowCount;
                (string?[] procedures, string?[] models, int[] years, double[] values) = (
                    new string[rows],
                    new string[rows],
                    new int[rows],
                    new double[rows]
                );
                await group.ReadAsync(fields["procedure"], procedures.AsMemory());
                await group.ReadAsync(fields["model"], models.AsMemory());
                await group.ReadAsync<int>(fields["year"], years.AsMemory());
                int[] wanted =
                [
                    .. Enumerable
                        .Range(0, rows)
                        .Where(row => procedures[row] == procedure && years[row] <= lastYear),
                ];
                foreach (string name in series.Where(fields.ContainsKey))
                {
                    await group.ReadAsync<double>(fields[name], values.AsMemory());
                    found.AddRange(
                        wanted.Select(row => new SimulatedValue(name, models[row]!, years[row], values[row]))
                    );
                }
            }
            return found;
        }
    }
}

using System.Runtime.InteropServices;
using System.Text.Json;
using System.Text.Json.Serialization;
using Sablefish.Bayes.Sampling.Algebra;

namespace Sablefish.Bayes.Sampling.Fitting;

/// <summary>A fit's state as JSON. Only the numerical code that wrote one reads it.</summary>
/// <param name="Format">Of the rest.</param>
/// <param name="State">All but the draws.</param>
/// <param name="Columns">The sampler's columns and the parameters, from which the derived quantities follow.</param>
internal sealed record Checkpoint(int Format, FitState State, double[][] Columns)
{
    private const int CurrentFormat = 3;

    private static readonly JsonSerializerOptions Options = new()
    {
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        Converters =
        {
            new Bits(),
            new StoredAs<Matrix, double[][]>(matrix => matrix.ToRows(), Matrix.OfRows),
            new StoredAs<Mode, StoredMode>(StoredMode.Of, stored => stored.ToMode()),
            new StoredAs<RandomStream, ulong[]>(random => random.State, state => new(state)),
        },
    };

    public static ReadOnlyMemory<byte> Write(FitState state, bool withDraws = true)
    {
        double[][] columns = withDraws ? [.. state.Log.SampledColumns] : [];

        // Room for all of it at once, since a long fit's draws take hundreds of megabytes. Base64 gives a double 11 bytes.
        int values = columns.Sum(column => column.Length + 1) + 3 * state.Anchor.Length * state.Anchor.Length;
        MemoryStream stream = new(11 * values);
        JsonSerializer.Serialize(stream, new Checkpoint(CurrentFormat, state, columns), Options);
        return stream.GetBuffer().AsMemory(0, (int)stream.Length);
    }

    /// <summary>Reads one of the same target and options. The derived quantities are left for the caller to fill in.</summary>
    public static FitState Read(byte[] bytes, SamplingTarget target)
    {
        if (JsonSerializer.Deserialize<Checkpoint>(bytes, Options) is not { Format: CurrentFormat } saved)
            throw new SamplingException(
                "The checkpoint is from another release. Use that release, or start afresh in another folder."
            );

        FitState state = saved.State;
        state.Log = new(target, state.Chains.Length);
        state.Log.Resize(saved.Columns is [var first, ..] ? first.Length / state.Chains.Length : 0);
        foreach ((double[] from, double[] to) in saved.Columns.Zip(state.Log.SampledColumns))
            from.CopyTo(to, 0);
        return state;
    }

    private sealed record StoredMode(
        double[] Point,
        double LogDensity,
        bool Converged,
        Matrix? CovarianceFactor,
        IReadOnlyList<string> Notes
    )
    {
        public static StoredMode Of(Mode mode) =>
            new(mode.Point, mode.LogDensity, mode.Converged, mode.CovarianceFactor, mode.Notes);

        public Mode ToMode() => new(Point, LogDensity, Converged, CovarianceFactor, Notes);
    }

    /// <summary>Numbers as their bits, which is exact, and far quicker than their digits.</summary>
    private sealed class Bits : JsonConverter<double[]>
    {
        public override double[] Read(ref Utf8JsonReader reader, Type type, JsonSerializerOptions options) =>
            MemoryMarshal.Cast<byte, double>(reader.GetBytesFromBase64()).ToArray();

        public override void Write(Utf8JsonWriter writer, double[] values, JsonSerializerOptions options) =>
            writer.WriteBase64StringValue(MemoryMarshal.AsBytes(values.AsSpan()));
    }

    private sealed class StoredAs<T, TStored>(Func<T, TStored> store, Func<TStored, T> restore)
        : JsonConverter<T>
    {
        public override T Read(ref Utf8JsonReader reader, Type type, JsonSerializerOptions options) =>
            restore(JsonSerializer.Deserialize<TStored>(ref reader, options)!);

        public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options) =>
            JsonSerializer.Serialize(writer, store(value), options);
    }
}

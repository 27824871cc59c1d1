using System.Runtime.InteropServices;
using Sablefish.Bayes.Sampling.Adaptation;
using Sablefish.Bayes.Sampling.Algebra;

namespace Sablefish.Bayes.Sampling.Fitting;

/// <summary>All that one round of a fit hands to the next, which is therefore all that a checkpoint holds.</summary>
internal sealed class FitState(Geometry geometry, Chain[] chains, DrawLog log)
{
    private const int Format = 2;

    public Geometry Geometry { get; set; } = geometry;

    public Chain[] Chains => chains;

    public DrawLog Log => log;

    /// <summary>The warm-up still to do.</summary>
    public List<Window> Windows { get; } = [];

    public ModeSearches Searches { get; } = new();

    /// <summary>The draws that each chain is to have at the end of the next sampling round.</summary>
    public int PlannedDraws { get; set; }

    public double TargetAcceptance { get; set; }

    public int Raises { get; set; }

    /// <summary>See <see cref="Dynamics.Nuts.LeastDepth"/>.</summary>
    public int LeastDepth { get; set; }

    public double StepSize { get; set; }

    public int WarmupIterations { get; set; }

    public long Gradients { get; set; }

    /// <summary>Reads a checkpoint of the same target and options. The derived quantities are left for the caller to fill in.</summary>
    public static FitState Restore(byte[] bytes, SamplingTarget target)
    {
        using BinaryReader reader = new(new MemoryStream(bytes));
        if (reader.ReadInt32() != Format)
            throw new SamplingException(
                "The checkpoint is from another release. Use that release, or start afresh in another folder."
            );
        int dimension = target.Start.Length;
        T[] List<T>(Func<T> read) => [.. Enumerable.Range(0, reader.ReadInt32()).Select(_ => read())];
        void Fill(Span<double> values) => reader.BaseStream.ReadExactly(MemoryMarshal.AsBytes(values));
        double[] Vector()
        {
            double[] values = new double[dimension];
            Fill(values);
            return values;
        }

        Matrix factor = new(dimension, dimension);
        for (int i = 0; i < dimension; i++)
            Fill(factor.Row(i)[..(i + 1)]);
        Geometry geometry = new(
            Vector(),
            factor,
            List(() => new Bend(reader.ReadInt32(), reader.ReadDouble(), reader.ReadDouble()))
        );
        Chain[] chains = List(() =>
        {
            Chain chain = new(Vector(), new(0, "", ""));
            Fill(chain.Position);
            chain.Random.Restore(reader);
            chain.IrreversibleDraws = reader.ReadInt32();
            return chain;
        });
        FitState state = new(geometry, chains, new(target, chains.Length));
        state.Windows.AddRange(List(() => new Window(reader.ReadInt32(), reader.ReadInt32())));
        state.PlannedDraws = reader.ReadInt32();
        state.Raises = reader.ReadInt32();
        state.LeastDepth = reader.ReadInt32();
        state.WarmupIterations = reader.ReadInt32();
        state.Gradients = reader.ReadInt64();
        state.TargetAcceptance = reader.ReadDouble();
        state.StepSize = reader.ReadDouble();
        state.Log.Resize(reader.ReadInt32());
        foreach (double[] column in state.Log.SampledColumns)
            Fill(column);
        if (reader.BaseStream.Position < bytes.Length)
            state.Searches.Restore(reader);
        return state;
    }

    public ReadOnlyMemory<byte> Save(bool withDraws = true)
    {
        double[][] draws = withDraws ? [.. log.SampledColumns] : [];
        int dimension = Geometry.Dimension;
        int roomForValues =
            draws.Sum(column => column.Length) + dimension * (dimension + 8 + 2 * chains.Length) + 1024;
        MemoryStream stream = new(sizeof(double) * roomForValues);
        using BinaryWriter writer = new(stream);
        void Write(ReadOnlySpan<double> values) => writer.Write(MemoryMarshal.AsBytes(values));
        void Integers(params ReadOnlySpan<int> values) => writer.Write(MemoryMarshal.AsBytes(values));

        writer.Write(Format);
        for (int i = 0; i < dimension; i++)
            Write(Geometry.Factor.Row(i)[..(i + 1)]);
        Write(Geometry.Centre);
        writer.Write(Geometry.Bends.Length);
        foreach (Bend bend in Geometry.Bends)
        {
            writer.Write(bend.Index);
            Write([bend.Knee, bend.Rate]);
        }

        writer.Write(chains.Length);
        foreach (Chain chain in chains)
        {
            Write([.. chain.Start, .. chain.Position]);
            chain.Random.Save(writer);
            writer.Write(chain.IrreversibleDraws);
        }

        writer.Write(Windows.Count);
        foreach (Window window in Windows)
            Integers(window.Iterations, window.Kept);
        Integers(PlannedDraws, Raises, LeastDepth, WarmupIterations);
        writer.Write(Gradients);
        Write([TargetAcceptance, StepSize]);
        writer.Write(withDraws ? log.Iterations : 0);
        foreach (double[] column in draws)
            Write(column);
        if (Searches.Begun > 0)
            Searches.Save(writer);
        return stream.GetBuffer().AsMemory(0, (int)stream.Length);
    }
}

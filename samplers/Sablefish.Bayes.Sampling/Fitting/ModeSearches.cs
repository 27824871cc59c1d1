using System.Runtime.InteropServices;
using Sablefish.Bayes.Sampling.Adaptation;

namespace Sablefish.Bayes.Sampling.Fitting;

/// <summary>
/// A fit's searches for other modes, and what they found. Hints are taken one at a time, since levelling one coordinate would change the
/// marginal of another.
/// </summary>
internal sealed class ModeSearches
{
    private ModeSearch? current;

    // Where each chain goes on from when the searches are over. A search moves the chains to its own modes, which would hide
    // from R-hat whatever else they disagreed on, an earlier valley too.
    private double[][] homes = [];

    /// <summary>How many of the hints have been taken up.</summary>
    public int Begun { get; private set; }

    public List<ValleyFill> Fills { get; } = [];

    /// <summary>The density in which the chains now move.</summary>
    public ILogDensity Filled(ILogDensity density) =>
        ValleyFill.Over(density, current is null ? [.. Fills] : [.. Fills, current.Levelling()]);

    /// <summary>Takes a window's draws, and returns the window that is needed next, if any.</summary>
    public Window? Advance(
        FitState state,
        IReadOnlyList<string> names,
        IReadOnlyList<int> hints,
        ILogDensity density,
        double[][] draws
    )
    {
        if (current is null && Begun == hints.Count)
            return null;
        if (Begun == 0)
            homes = [.. state.Chains.Select(chain => chain.Position.ToArray())];
        WindowDraws window = new(density, draws);
        current?.Learn(window);
        // With chains in each mode the valley is learned from both sides.
        if (current?.Modes is [_, ..] modes)
        {
            foreach ((int i, Chain chain) in state.Chains.Index())
                modes[i % modes.Length].CopyTo(chain.Position, 0);
        }

        if (current is { IsDone: false })
            return WarmupPlan.Searching;
        if (current is not null)
            Conclude(current, names[current.Index]);
        current = Begun < hints.Count ? ModeSearch.Around(hints[Begun++], draws) : null;
        if (current is null)
        {
            foreach ((Chain chain, double[] home) in state.Chains.Zip(homes))
                home.CopyTo(chain.Position, 0);
            return WarmupPlan.Settling;
        }

        current.Learn(window);
        // A bend that suits one mode would crush another.
        double[] means = [.. draws[0].Select((_, i) => draws.Average(draw => draw[i]))];
        state.Geometry = state.Geometry.WithBends(
            [.. state.Geometry.Bends.Where(bend => bend.Index != current.Index)],
            means
        );
        return WarmupPlan.Searching;
    }

    public void Restore(BinaryReader reader)
    {
        double[] Numbers() => [.. Enumerable.Range(0, reader.ReadInt32()).Select(_ => reader.ReadDouble())];
        Begun = reader.ReadInt32();
        homes = [.. Enumerable.Range(0, reader.ReadInt32()).Select(_ => Numbers())];
        for (int left = reader.ReadInt32(); left > 0; left--)
            Fills.Add(new(reader.ReadInt32(), Numbers(), Numbers()));
        if (!reader.ReadBoolean())
            return;
        (int index, double[] nodes) = (reader.ReadInt32(), Numbers());
        current = new(index, nodes, Numbers(), Numbers(), [.. nodes.Select(_ => Numbers())])
        {
            Windows = reader.ReadInt32(),
        };
    }

    public void Save(BinaryWriter writer)
    {
        void Write(int index, params double[][] lists)
        {
            writer.Write(index);
            foreach (double[] list in lists)
            {
                writer.Write(list.Length);
                writer.Write(MemoryMarshal.AsBytes(list.AsSpan()));
            }
        }

        writer.Write(Begun);
        Write(homes.Length, homes);
        writer.Write(Fills.Count);
        foreach (ValleyFill fill in Fills)
            Write(fill.Index, fill.Nodes, fill.Heights);
        writer.Write(current is not null);
        if (current is null)
            return;
        Write(current.Index, current.Arrays);
        writer.Write(current.Windows);
    }

    /// <summary>Keeps a search's fill, and leaves a chain on each side of every valley, so that R-hat will show any failure to cross.</summary>
    private void Conclude(ModeSearch search, string parameter)
    {
        double[][] modes = search.Modes;
        if (modes.Length == 0)
            return;
        // No fill would bring a chain back from a faint mode.
        homes = [.. homes.Select((home, i) => search.IsFaint(home) ? modes[i % modes.Length] : home)];
        if (search.Fill() is not ValleyFill fill)
            return;
        Fills.Add(fill);
        if (StraddlesEveryValley(homes))
            return;

        IEnumerable<double[][]> withOneMoved =
            from moved in Enumerable.Range(0, homes.Length)
            from mode in modes
            select homes.Select((home, i) => i == moved ? mode : home).ToArray();
        homes = withOneMoved.LastOrDefault(StraddlesEveryValley)
            ?? throw new SamplingException(
                $"The posterior has more than one mode along {parameter}, and there are too few chains to start on both sides of "
                    + FormattableString.Invariant($"every valley. Use at least {Fills.Count + 1}.")
            );
    }

    private bool StraddlesEveryValley(double[][] positions) =>
        Fills.TrueForAll(fill => positions.Any(fill.IsBeyond) && !positions.All(fill.IsBeyond));
}

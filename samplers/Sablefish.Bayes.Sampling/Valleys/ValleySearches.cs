using Sablefish.Bayes.Sampling.Adaptation;
using Sablefish.Bayes.Sampling.Fitting;

namespace Sablefish.Bayes.Sampling.Valleys;

/// <summary>
/// A fit's searches for other modes, and what they found. Hints are taken one at a time, since levelling one coordinate would change the
/// marginal of another.
/// </summary>
internal sealed class ValleySearches
{
    /// <summary>The search that is under way, if any.</summary>
    public AdaptiveBiasingForce? Current { get; set; }

    /// <summary>
    /// Where each chain goes on from when the searches are over. A search moves the chains to its own modes, which would hide
    /// from R-hat whatever else they disagreed on, an earlier valley too.
    /// </summary>
    public double[][] Homes { get; set; } = [];

    /// <summary>How many of the hints have been taken up.</summary>
    public int Begun { get; set; }

    public List<Umbrella> Fills { get; init; } = [];

    /// <summary>Those under which the chains now move.</summary>
    public Umbrella[] InForce() => Current is null ? [.. Fills] : [.. Fills, Current.Levelling()];

    /// <summary>Takes a window's draws, and returns the window that is needed next, if any.</summary>
    /// <remarks>
    /// Their slopes are taken by the metric that they were drawn under. The one learned from them has been fitted to make those very
    /// slopes look like a normal's, and would hide most of a valley.
    /// </remarks>
    public Window? Advance(
        FitState state,
        IReadOnlyList<string> names,
        IReadOnlyList<int> hints,
        WindowDraws unfilled,
        Geometry drawnUnder
    )
    {
        if (Current is null && Begun == hints.Count)
            return null;
        if (Begun == 0)
            Homes = [.. state.Chains.Select(chain => chain.Position.ToArray())];

        // A search takes the gradients of the density that the draws came from, less its own fill.
        WindowDraws asDrawn = unfilled.Under(InForce());
        Current?.Learn(unfilled.Under(Fills), drawnUnder);
        // With chains in each mode the valley is learned from both sides.
        if (Current?.Modes is [_, ..] modes)
        {
            foreach ((int i, Chain chain) in state.Chains.Index())
                modes[i % modes.Length].CopyTo(chain.Position, 0);
        }

        if (Current is { IsDone: false })
            return WarmupPlan.Searching;
        if (Current is not null)
            Conclude(Current, names[Current.Index]);
        double[][] draws = unfilled.Parameters.ToRows();
        Current = Begun < hints.Count ? AdaptiveBiasingForce.Around(hints[Begun++], draws) : null;
        if (Current is null)
        {
            foreach ((Chain chain, double[] home) in state.Chains.Zip(Homes))
                home.CopyTo(chain.Position, 0);
            return WarmupPlan.Settling;
        }

        // A bend that suits one mode would crush another.
        double[] means = [.. draws[0].Select((_, i) => draws.Average(draw => draw[i]))];
        Geometry Unbent(Geometry geometry) =>
            geometry.WithBends([.. geometry.Bends.Where(bend => bend.Index != Current.Index)], means);
        state.Geometry = Unbent(state.Geometry);
        Current.Learn(asDrawn, Unbent(drawnUnder));
        return WarmupPlan.Searching;
    }

    /// <summary>Why a fit cannot go on when a chain at this position keeps no draw.</summary>
    public SamplingException StuckInFill(double[] position, IReadOnlyList<string> names)
    {
        string parameter = names[Fills.MaxBy(fill => fill.Height(position))!.Index];
        return new(
            FormattableString.Invariant(
                $"A chain did not leave the valley or the faint mode along {parameter} in {Umbrella.MostTrajectoriesPerDraw} trajectories, "
            )
                + "so the modes cannot be weighed. Fix that parameter at each mode in turn, or narrow its prior."
        );
    }

    /// <summary>Keeps a search's fill, and leaves a chain on each side of every valley, so that R-hat will show any failure to cross.</summary>
    private void Conclude(AdaptiveBiasingForce search, string parameter)
    {
        double[][] modes = search.Modes;
        if (modes.Length == 0)
            return;
        // No fill would bring a chain back from a faint mode.
        Homes = [.. Homes.Select((home, i) => search.IsFaint(home) ? modes[i % modes.Length] : home)];
        if (search.Fill() is not Umbrella fill)
            return;
        Fills.Add(fill);
        if (StraddlesEveryValley(Homes))
            return;

        IEnumerable<double[][]> withOneMoved =
            from moved in Enumerable.Range(0, Homes.Length)
            from mode in modes
            select Homes.Select((home, i) => i == moved ? mode : home).ToArray();
        Homes = withOneMoved.LastOrDefault(StraddlesEveryValley)
            ?? throw new SamplingException(
                $"The posterior has more than one mode along {parameter}, and there are too few chains to start on both sides of "
                    + FormattableString.Invariant($"every valley. Use at least {Fills.Count + 1}.")
            );
    }

    private bool StraddlesEveryValley(double[][] positions) =>
        Fills.TrueForAll(fill => positions.Any(fill.IsBeyond) && !positions.All(fill.IsBeyond));
}

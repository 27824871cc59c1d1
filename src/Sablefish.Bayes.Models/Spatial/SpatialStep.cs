namespace Sablefish.Bayes.Models.Spatial;

/// <summary>Replays the model's own equations for one year at a time, as a projection needs. It serves one thread.</summary>
internal sealed class SpatialStep
{
    private readonly Recording year;
    private readonly TapePlayer player;
    private readonly Memory<double> multipliers,
        catches,
        spawning,
        recruits,
        f,
        taken,
        indexBiomass;
    private readonly Memory<double>[] before,
        numberRows,
        survivorRows,
        next;
    private readonly double[] numbers,
        survivors;

    public SpatialStep(Recording year)
    {
        (this.year, player) = (year, year.Tape.CreatePlayer());
        SpatialYear state = year.State;
        (multipliers, catches, indexBiomass) = (
            player.Row(year.LogMultipliers),
            player.Row(year.Catches),
            player.Row(year.IndexBiomass)
        );
        (spawning, recruits) = (player.Row(state.SpawningBiomass), player.Row(state.Recruits));
        (f, taken) = (player.Row(state.F), player.Row(state.Catch));
        (before, next) = (player.Rows(year.Before), player.Rows(state.Next));
        (numberRows, survivorRows) = (player.Rows(state.Numbers), player.Rows(state.Survivors));
        (numbers, survivors) = (new double[year.Before.Length], new double[year.Before.Length]);
    }

    /// <summary>By area, at the start of the year that was last run.</summary>
    public ReadOnlySpan<double> SpawningBiomass => spawning.Span;

    /// <summary>By stock.</summary>
    public ReadOnlySpan<double> Recruits => recruits.Span;

    /// <summary>By fishery, as is the catch that was taken.</summary>
    public ReadOnlySpan<double> F => f.Span;

    public ReadOnlySpan<double> Catch => taken.Span;

    /// <summary>By fleet, at mid-year and before catchability.</summary>
    public ReadOnlySpan<double> IndexBiomass => indexBiomass.Span;

    /// <summary>By cell, after the recruits arrived.</summary>
    public ReadOnlySpan<double> Numbers => Join(numberRows, numbers);

    /// <summary>By cell, before they aged and moved.</summary>
    public ReadOnlySpan<double> Survivors => Join(survivorRows, survivors);

    /// <summary>Takes a draw's rates, with the sizes and selectivity of the last fitted year.</summary>
    public void Use(SpatialDraw draw)
    {
        player.Set(year.M, draw.M);
        player.Set(year.Steepness, draw.Steepness);
        player.Set(year.UnfishedRecruits, draw.UnfishedRecruits);
        UseUnfishedBiomass(draw.UnfishedBiomass);
        UseSizes(year.Layout.Biology.Sizes(year.Layout.LastYear), draw.Selectivity);
    }

    public void UseUnfishedBiomass(ReadOnlySpan<double> byArea) => player.Set(year.UnfishedBiomass, byArea);

    /// <summary>Takes other sizes, and the selectivity [fleet][cell] that goes with them.</summary>
    public void UseSizes(SizeTables sizes, double[][] selectivity)
    {
        (SpatialBiology biology, MortalityGroups groups) = (year.Layout.Biology, year.Groups);
        player.Set(
            year.Schedules.SpawningWeight,
            [.. sizes.Weight.Zip(biology.Maturity, (weight, mature) => weight * mature)]
        );
        player.Set(year.Schedules.MidWeight, sizes.MidWeight);
        foreach ((int slot, (int group, int fleet)) in groups.Slots.Index())
        {
            int row = groups.FirstRows[group];
            if (groups.Covers(fleet, row))
                selectivity[fleet]
                    .AsSpan(row * biology.Ages, biology.Ages)
                    .CopyTo(player.Row(year.Schedules.Selectivity, slot).Span);
        }
    }

    /// <param name="state">By cell: this year's numbers before its recruits, which become next year's.</param>
    /// <param name="logMultipliers">By stock: the deviation less its bias correction.</param>
    /// <param name="wanted">Tonnes by fishery.</param>
    public void Run(Span<double> state, ReadOnlySpan<double> logMultipliers, ReadOnlySpan<double> wanted)
    {
        int ages = year.Before.Columns;
        for (int row = 0; row < before.Length; row++)
            state.Slice(row * ages, ages).CopyTo(before[row].Span);
        logMultipliers.CopyTo(multipliers.Span);
        wanted.CopyTo(catches.Span);
        player.Forward();
        Join(next, state);
    }

    private static Span<double> Join(Memory<double>[] rows, Span<double> cells)
    {
        for (int row = 0; row < rows.Length; row++)
            rows[row].Span.CopyTo(cells[(row * rows[row].Length)..]);
        return cells;
    }

    /// <summary>One year, with everything that it depends on as an input. Any number of steps can share it.</summary>
    internal sealed class Recording
    {
        public Recording(SpatialLayout layout, HybridRule hybrid)
        {
            (Layout, Groups) = (layout, new(layout, merged: false));
            (int rows, int ages, int stocks) = (
                layout.Biology.Rows,
                layout.Biology.Ages,
                layout.Stocks.Length
            );
            (M, Steepness, UnfishedRecruits) = (
                Var.Input(1, stocks),
                Var.Input(1, stocks),
                Var.Input(1, stocks)
            );
            (UnfishedBiomass, LogMultipliers) = (Var.Input(1, layout.Areas.Length), Var.Input(1, stocks));
            (Before, Catches) = (Var.Input(rows, ages), Var.Input(1, layout.Data.Fisheries));
            Schedules = new(
                Var.Input(rows, ages),
                Var.Input(rows, ages),
                Var.Input(Groups.Slots.Count, ages)
            );

            SpatialDynamics dynamics = new(layout, Groups, M, hybrid);
            BevertonHolt curve = new(Steepness, UnfishedRecruits, dynamics.ByStock(UnfishedBiomass));
            State = dynamics.Year(
                Before,
                Schedules,
                spawning => curve.Recruits(spawning) * Exp(LogMultipliers),
                Catches
            );
            IndexBiomass = State.IndexBiomass([.. Enumerable.Range(0, layout.Data.Fleets.Count)]);
            Var[] rates =
            [
                M,
                Steepness,
                UnfishedRecruits,
                UnfishedBiomass,
                Schedules.SpawningWeight,
                Schedules.MidWeight,
                Schedules.Selectivity,
            ];
            Tape = Tape.ForValues(
                [Before, LogMultipliers, Catches, .. rates],
                [
                    State.SpawningBiomass,
                    State.Recruits,
                    State.F,
                    State.Catch,
                    State.Numbers,
                    State.Survivors,
                    State.Next,
                    IndexBiomass,
                ]
            );
        }

        public SpatialLayout Layout { get; }

        public MortalityGroups Groups { get; }

        public Var M { get; }

        public Var Steepness { get; }

        public Var UnfishedRecruits { get; }

        public Var UnfishedBiomass { get; }

        public Var LogMultipliers { get; }

        public Var Before { get; }

        public Var Catches { get; }

        public SpatialSchedules Schedules { get; }

        public SpatialYear State { get; }

        public Var IndexBiomass { get; }

        public Tape Tape { get; }
    }
}

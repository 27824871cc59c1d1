using Sablefish.Bayes.Autodiff.Operations;

namespace Sablefish.Bayes.Models.Spatial;

/// <summary>Where constant fishing leads, in tonnes by area. It persists unless every stock is lost, and is NaN if none was found.</summary>
internal sealed record SpatialEquilibrium(double[] Yield, double[] SpawningBiomass, bool Persists);

/// <summary>Equilibria with movement at given rates of fishing, with the last year's growth, for one thread.</summary>
internal sealed class SpatialEquilibria
{
    /// <summary>So many trials are replayed side by side.</summary>
    public const int Batch = 16;

    private const int MostSteps = 200;
    private const double Tolerance = 1e-12;

    private readonly Recording recording;
    private readonly TapePlayer player;
    private readonly Memory<double>[] rates,
        spawningRows,
        yieldRows;
    private readonly int stocks;
    private readonly int[] stockOf;
    private readonly double[] ceiling,
        halfSaturation,
        spawning,
        perRecruit,
        system,
        step,
        recruits;

    public SpatialEquilibria(Recording recording)
    {
        (this.recording, player, stocks) = (
            recording,
            recording.Tape.CreatePlayer(),
            recording.Layout.Stocks.Length
        );
        (rates, spawningRows, yieldRows) = (
            player.Rows(recording.F),
            player.Rows(recording.Spawning),
            player.Rows(recording.Yield)
        );
        stockOf = [.. recording.Layout.Data.Areas.Select(area => area.Stock)];
        (ceiling, halfSaturation, step, recruits) = (
            new double[stocks],
            new double[stocks],
            new double[stocks],
            new double[stocks]
        );
        (spawning, perRecruit, system) = (
            new double[spawningRows.Length],
            new double[stocks * stocks],
            new double[stocks * stocks]
        );
    }

    public void Use(SpatialDraw draw)
    {
        (SpatialLayout layout, int ages) = (recording.Layout, recording.Layout.Biology.Ages);
        player.Set(recording.M, draw.M);
        foreach ((int slot, (int group, int fleet)) in layout.Groups.Slots.Index())
            draw.Selectivity[fleet]
                .AsSpan(layout.Groups.FirstRows[group] * ages, ages)
                .CopyTo(player.Row(recording.Selectivity, slot).Span);
        double[] unfished = layout.ByStock(draw.UnfishedBiomass);
        foreach ((int k, double h) in draw.Steepness.Index())
            (ceiling[k], halfSaturation[k]) = (
                4 * h * draw.UnfishedRecruits[k] / (5 * h - 1),
                unfished[k] * (1 - h) / (5 * h - 1)
            );
    }

    /// <summary>For each trial's F by fishery.</summary>
    public SpatialEquilibrium[] At(params IEnumerable<double[]> trials)
    {
        List<SpatialEquilibrium> found = [];
        foreach (double[][] batch in trials.Chunk(Batch))
        {
            for (int fishery = 0; fishery < rates.Length; fishery++)
            {
                Span<double> row = rates[fishery].Span;
                for (int trial = 0; trial < batch.Length; trial++)
                    row[trial] = batch[trial][fishery];
            }

            player.Forward();
            for (int trial = 0; trial < batch.Length; trial++)
                found.Add(Settle(trial));
        }

        return [.. found];
    }

    private SpatialEquilibrium Settle(int trial)
    {
        Array.Clear(perRecruit);
        for (int i = 0; i < spawning.Length; i++)
            perRecruit[stockOf[i / stocks] * stocks + i % stocks] += spawning[i] = spawningRows[i].Span[
                trial
            ];

        // The stocks are lost if, when rare, they cannot replace themselves: if the curve's slope at 0 has a spectral radius below 1.
        // At a steepness of 1 that slope is infinite.
        Array.Clear(recruits);
        SpatialEquilibrium result = new(
            new double[stockOf.Length],
            new double[stockOf.Length],
            Persists: halfSaturation.Contains(0) || !TryNewtonStep()
        );
        if (!result.Persists)
            return result;

        // The curves are concave, so Newton's steps from above fall to the same fixed point as plain iteration, in far fewer.
        ceiling.CopyTo(recruits, 0);
        bool settled = false;
        for (int count = 0; count < MostSteps && !settled && TryNewtonStep(); count++)
        {
            settled = true;
            for (int k = 0; k < stocks; k++)
            {
                recruits[k] = Math.Max(recruits[k] - step[k], 0);
                settled &= Math.Abs(step[k]) <= Tolerance * ceiling[k];
            }
        }

        if (!settled)
            Array.Fill(recruits, double.NaN);
        for (int i = 0; i < spawning.Length; i++)
        {
            result.Yield[i / stocks] += yieldRows[i].Span[trial] * recruits[i % stocks];
            result.SpawningBiomass[i / stocks] += spawning[i] * recruits[i % stocks];
        }

        return result;
    }

    private bool TryNewtonStep()
    {
        for (int k = 0; k < stocks; k++)
        {
            double spawners = 0;
            for (int origin = 0; origin < stocks; origin++)
                spawners += perRecruit[k * stocks + origin] * recruits[origin];
            // At a steepness of 1 recruitment stays at its ceiling, however few the spawners.
            if (halfSaturation[k] == 0)
                spawners = 1;
            double inverse = 1 / (halfSaturation[k] + spawners),
                slope = ceiling[k] * halfSaturation[k] * inverse * inverse;
            step[k] = recruits[k] - ceiling[k] * spawners * inverse;
            for (int origin = 0; origin < stocks; origin++)
                system[k * stocks + origin] = (origin == k ? 1 : 0) - slope * perRecruit[k * stocks + origin];
        }

        return LinearSystem.TrySolve(system, step);
    }

    /// <summary>Spawning biomass and yield per recruit, with a row for each area and stock of origin and a column for each trial.</summary>
    internal sealed class Recording
    {
        public Recording(SpatialLayout layout)
        {
            (Layout, SpatialBiology biology, MortalityGroups groups, int stocks) = (
                layout,
                layout.Biology,
                layout.Groups,
                layout.Stocks.Length
            );
            (M, Selectivity, F) = (
                Var.Input(1, stocks),
                Var.Input(groups.Slots.Count, biology.Ages),
                Var.Input(layout.Data.Fisheries, Batch)
            );
            int[] ages = [.. Enumerable.Range(0, biology.Ages)];
            int kinds = biology.Ages * groups.Count;
            Var fishing = RowMultiples(
                kinds,
                Selectivity,
                F,
                from fishery in Enumerable.Range(0, F.Rows)
                from met in groups.MetBy(fishery)
                from age in ages
                select new RowLink(age * groups.Count + met.Group, met.Slot * biology.Ages + age, fishery)
            );
            Var z = fishing + M.Arrange(kinds, 1, (i, _) => groups.Stocks[i % groups.Count]),
                survival = Exp(-z);
            Var caught = fishing * Cohorts.MeanNumbers(1, survival, z);
            MovingCohorts cohorts = new(layout, survival);

            // Every fishery lies within one region, so an area's yield is all that fishing kills there.
            SizeTables sizes = biology.Sizes(layout.LastYear);
            (int Row, int Age)[] cells =
            [
                .. Enumerable
                    .Range(0, biology.Cells)
                    .Select(cell => (cell / biology.Ages, cell % biology.Ages)),
            ];
            Var yieldOfOne = RowMultiples(
                biology.Cells,
                sizes.MidWeight,
                caught,
                cells.Select(
                    (cell, i) => new RowLink(i, i, cell.Age * groups.Count + groups.GroupOf(cell.Row))
                )
            );
            RowLink[] links =
            [
                .. cells.SelectMany(
                    (cell, i) =>
                        Enumerable
                            .Range(0, stocks)
                            .Select(origin => new RowLink(
                                SpatialBiology.AreaOf(cell.Row) * stocks + origin,
                                i,
                                cohorts.Place(cell.Age, cell.Row, origin)
                            ))
                ),
            ];
            double[] spawningWeight =
            [
                .. sizes.Weight.Zip(biology.Maturity, (weight, mature) => weight * mature),
            ];
            Yield = RowProducts(biology.Areas * stocks, yieldOfOne, cohorts.Numbers, links);
            Spawning = RowMultiples(
                biology.Areas * stocks,
                spawningWeight,
                cohorts.Numbers,
                links.Where(link => spawningWeight[link.Left] > 0)
            );
            Tape = Tape.ForValues([M, Selectivity, F], [Spawning, Yield]);
        }

        public SpatialLayout Layout { get; }

        public Var M { get; }

        public Var Selectivity { get; }

        public Var F { get; }

        public Var Spawning { get; }

        public Var Yield { get; }

        public Tape Tape { get; }
    }
}

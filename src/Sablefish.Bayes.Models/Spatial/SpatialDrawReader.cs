namespace Sablefish.Bayes.Models.Spatial;

/// <summary>
/// Rebuilds the state of the population from a draw's parameters. It is safe to share among threads, and each function that it makes is not.
/// </summary>
internal sealed class SpatialDrawReader
{
    private readonly SpatialLayout layout;
    private readonly SpatialObjective model;
    private readonly Var logQ,
        f,
        taken,
        spawning,
        recruits,
        unfished;
    private readonly Tape tape;

    public SpatialDrawReader(SpatialLayout layout, SpatialObjective model)
    {
        (this.layout, this.model) = (layout, model);
        SpatialHistory history = model.History;
        logQ = layout.Declared.Logs(
            model.Point,
            [.. layout.Data.Fleets.Select((_, fleet) => layout.Declared.Q.GetValueOrDefault(fleet))]
        );
        (f, spawning) = (
            Stack(history.Years.Select(year => year.F)),
            Stack(history.Years.Select(year => year.SpawningBiomass))
        );
        (recruits, unfished) = (
            Stack(history.Years.Select(year => year.Recruits)),
            history.DynamicUnfishedBiomass()
        );
        taken = Stack(history.Years.Select(year => year.Catch));
        tape = Tape.ForValues(
            [model.Point],
            [
                history.M,
                history.Steepness,
                history.UnfishedRecruits,
                history.UnfishedBiomass,
                history.Deviations,
                logQ,
                f,
                spawning,
                history.UnfishedNumbers,
                history.InitialNumbers,
                history.Years[^1].Next,
                history.Schedules(layout.LastYear).Selectivity,
                taken,
                recruits,
                unfished,
                model.LogIndices ?? 0,
                .. history.Selectivity.Heights,
            ]
        );
    }

    public Func<double[], SpatialDraw> Create()
    {
        (TapePlayer player, SpatialHistory history) = (tape.CreatePlayer(), model.History);
        double[][] Rows(Var matrix) => [.. player.Read(matrix).Chunk(matrix.Columns)];
        return point =>
        {
            player.Set(model.Point, point);
            player.Forward();
            return new()
            {
                M = player.Read(history.M),
                Steepness = player.Read(history.Steepness),
                UnfishedRecruits = player.Read(history.UnfishedRecruits),
                UnfishedBiomass = player.Read(history.UnfishedBiomass),
                Catchability = [.. player.Read(logQ).Select(Math.Exp)],
                Curves = [.. history.Selectivity.Heights.Select(player.Read)],
                Selectivity = ByCell(Rows(history.Schedules(layout.LastYear).Selectivity)),
                Deviations =
                [
                    .. Rows(history.Deviations)[^layout.Years..]
                        .Select(year => Array.ConvertAll(year, z => layout.Settings.SigmaR * z)),
                ],
                F = Rows(f),
                Catches = Rows(taken),
                SpawningBiomass = Rows(spawning),
                DynamicUnfishedBiomass = Rows(unfished),
                Recruits = Rows(recruits),
                Indices = model.LogIndices is Var logs ? Array.ConvertAll(player.Read(logs), Math.Exp) : [],
                UnfishedNumbers = player.Read(history.UnfishedNumbers),
                InitialNumbers = player.Read(history.InitialNumbers),
                NextNumbers = player.Read(history.Years[^1].Next),
            };
        };
    }

    private double[][] ByCell(double[][] bySlot)
    {
        (SpatialBiology biology, MortalityGroups groups) = (layout.Biology, layout.Groups);
        double[][] byFleet = [.. layout.Data.Fleets.Select(_ => new double[biology.Cells])];
        foreach ((int slot, (int group, int fleet)) in groups.Slots.Index())
        {
            for (int row = 0; row < biology.Rows; row++)
            {
                if (groups.GroupOf(row) == group)
                    bySlot[slot].CopyTo(byFleet[fleet], row * biology.Ages);
            }
        }

        return byFleet;
    }
}

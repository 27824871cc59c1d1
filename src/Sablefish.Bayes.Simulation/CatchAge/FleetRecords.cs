namespace Sablefish.Bayes.Simulation.CatchAge;

/// <summary>What a catch-at-age assessment knows beyond the indices. Its years are those of its <see cref="ProcedureData"/>.</summary>
/// <param name="Stock">The schedules and selectivities.</param>
/// <param name="Landings">Tonnes, by year and fleet.</param>
/// <param name="Ages">Proportions by year, fleet and age. An age that was not seen, or not sampled, has 0.</param>
internal sealed record FleetRecords(KnownStock Stock, double[][] Landings, double[][][] Ages)
{
    /// <summary>-1 if there is no such fleet.</summary>
    public int PlaceOf(string fleet) => Array.IndexOf(Stock.Fleets, fleet);

    /// <summary>Shares the first years, which never change, and adds empty ones.</summary>
    public FleetRecords WithRoom(int years, int more)
    {
        double[] NoLandings(int year) => new double[Stock.Fleets.Length];
        double[][] NoAges(int year) => [.. Stock.Fleets.Select(_ => new double[Stock.Ages])];
        IEnumerable<int> added = Enumerable.Range(years, more);
        return new(
            Stock,
            [.. Landings[..years], .. added.Select(NoLandings)],
            [.. Ages[..years], .. added.Select(NoAges)]
        );
    }
}

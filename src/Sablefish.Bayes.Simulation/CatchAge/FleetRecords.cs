using Sablefish.Bayes.Models;

namespace Sablefish.Bayes.Simulation.CatchAge;

/// <summary>What a catch-at-age assessment knows beyond the indices. Its years are those of its <see cref="ProcedureData"/>.</summary>
/// <param name="Stock">The schedules and selectivities.</param>
/// <param name="Landings">Tonnes, by year and fleet.</param>
/// <param name="Ages">Proportions by year, fleet and age. An age that was not seen, or not sampled, has 0.</param>
internal sealed record FleetRecords(KnownStock Stock, double[][] Landings, double[][][] Ages)
{
    /// <summary>A model's own data. A plus group younger than the model's is left out of its sample.</summary>
    public static FleetRecords Of(ModelParts parts, KnownStock stock)
    {
        FleetRecords records = new FleetRecords(stock, [], []).WithRoom(0, parts.Frame.Years);
        foreach ((int t, double[] byFleet) in records.Landings.Index())
        foreach ((int g, Fleet fleet) in parts.Fleets.Index())
            byFleet[g] = fleet.Landings![t];

        foreach (AgeSamples ages in parts.Observations.OfType<AgeSamples>())
        foreach (BinnedSample sample in ages.Samples)
        {
            double[] byAge = records.Ages[sample.Year - parts.Frame.FirstYear][records.PlaceOf(ages.Fleet)];
            foreach (Bin bin in sample.Bins.Where(bin => bin.Classes.Length == 1))
                byAge[bin.Classes[0]] = bin.Observed;
        }

        return records;
    }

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

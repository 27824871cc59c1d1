using Sablefish.Bayes.Models.Bc2009;

namespace Sablefish.Bayes.Simulation.CatchAge;

/// <summary>What a catch-at-age assessment knows beyond the indices. Its years are those of its <see cref="ProcedureData"/>.</summary>
/// <param name="Dynamics">The schedules and selectivities, which are taken as known.</param>
/// <param name="Landings">Tonnes, by year and fleet.</param>
/// <param name="Ages">Proportions by year, fleet and age. An age that was not seen, or not sampled, has 0.</param>
internal sealed record FleetRecords(Bc2009Dynamics Dynamics, double[][] Landings, double[][][] Ages)
{
    /// <summary>-1 if there is no such fleet.</summary>
    public int PlaceOf(string fleet) =>
        Dynamics.Settings.Fleets.Select(each => each.Name).ToList().IndexOf(fleet);

    /// <summary>Shares the first years, which never change, and adds empty ones.</summary>
    public FleetRecords WithRoom(int years, int more)
    {
        Bc2009Settings settings = Dynamics.Settings;
        return new(
            Dynamics,
            [
                .. Landings[..years],
                .. Enumerable.Range(0, more).Select(_ => new double[settings.Fleets.Count]),
            ],
            [
                .. Ages[..years],
                .. Enumerable
                    .Range(0, more)
                    .Select(_ => settings.Fleets.Select(_ => new double[settings.Ages]).ToArray()),
            ]
        );
    }
}

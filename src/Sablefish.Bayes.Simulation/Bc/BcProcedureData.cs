using Sablefish.Bayes.Models.Bc;
using Sablefish.Bayes.Models.Data;
using Sablefish.Bayes.Simulation.Performance;

namespace Sablefish.Bayes.Simulation.Bc;

internal static class BcProcedureData
{
    /// <summary>The real data as a procedure sees them: the landings of all fleets together, surveys included, and each index.</summary>
    public static ProcedureData Of(BcSettings settings, FisheryData data, int firstYear, int lastYear)
    {
        double[] landings = new double[lastYear - firstYear + 1];
        foreach (
            CatchRecord record in data.Catches.Where(record =>
                record.Year >= firstYear && record.Year <= lastYear
            )
        )
            landings[record.Year - firstYear] += record.LandedTonnes ?? 0;

        int lastIndexYear = Math.Min(lastYear, settings.SourceLastYears.Indices ?? lastYear);
        ILookup<string, IndexRecord> byFleet = data
            .Indices.Where(record => record.Year >= firstYear && record.Year <= lastIndexYear)
            .Where(record => !settings.Drops(DataSource.Index, record.Fleet, record.Year))
            .ToLookup(record => record.Fleet);
        return new(
            firstYear,
            [(ProcedureScores.AllRegions, landings)],
            [.. settings.Fleets.Select(fleet => fleet.Name).Where(byFleet.Contains).Select(Series)]
        );

        (string, double[]) Series(string fleet) =>
            (fleet, ProcedureData.ByYear(byFleet[fleet], firstYear, landings.Length));
    }
}

using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.Data;
using Sablefish.Bayes.Simulation.Performance;

namespace Sablefish.Bayes.Simulation.AgeStructured;

internal static class ProcedureHistory
{
    /// <summary>The real data as a procedure sees them: the landings of all fleets together, surveys included, and each index as it is fitted.</summary>
    public static ProcedureData Of(ModelParts parts, FisheryData data, LoopStock? stock = null)
    {
        Frame frame = parts.Frame;
        double[] landings = new double[frame.Years];
        foreach (
            CatchRecord record in data.Catches.Where(row =>
                row.Year >= frame.FirstYear && row.Year <= frame.LastYear
            )
        )
            landings[record.Year - frame.FirstYear] += record.LandedTonnes ?? 0;

        (string, double[]) ByYear(AbundanceIndex index)
        {
            IEnumerable<IndexRecord> values = index.Years.Zip(index.Series.Values, (year, value) =>
                new IndexRecord(year, index.Fleet, value)
            );
            return (index.Fleet, ProcedureData.ByYear(values, frame.FirstYear, frame.Years));
        }
        return new(
            frame.FirstYear,
            [(ProcedureScores.AllRegions, landings)],
            [.. parts.Indices.Select(ByYear)]
        )
        {
            Stock = stock,
        };
    }
}

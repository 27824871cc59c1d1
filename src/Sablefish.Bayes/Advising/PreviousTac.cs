using Sablefish.Bayes.Simulation;
using Sablefish.Bayes.Simulation.Performance;
using Sablefish.Bayes.Storage;

namespace Sablefish.Bayes.Advising;

/// <summary>The catch limit now in force, as <c>advise</c> and <c>simulate</c> both take it: tonnes by the name of the region.</summary>
internal static class PreviousTac
{
    public const string Option = "--previous-tac";

    /// <summary>That of a stock that is managed as a whole.</summary>
    public static IReadOnlyDictionary<string, double> Whole(double tonnes) =>
        new Dictionary<string, double> { [ProcedureScores.AllRegions] = tonnes };

    /// <summary>What to write for these data.</summary>
    public static string Usage(ProcedureData data) =>
        data.Regions.Count == 1
            ? $"{Option} TONNES"
            : $"{Option} {string.Join(',', data.Regions.Select(region => $"{region}=TONNES"))}";

    /// <summary>In the order of the data's regions.</summary>
    public static double[] ByRegion(IReadOnlyDictionary<string, double> tonnes, ProcedureData data)
    {
        if (!tonnes.Values.All(value => double.IsFinite(value) && value >= 0))
            throw new InputException(Option, null, "a limit must be 0 tonnes or more.");
        if (data.Regions.Count == 1 && tonnes.Keys.SequenceEqual([ProcedureScores.AllRegions]))
            return [.. tonnes.Values];
        return tonnes.Count == data.Regions.Count && data.Regions.All(tonnes.ContainsKey)
            ? [.. data.Regions.Select(region => tonnes[region])]
            : throw new InputException(Option, null, $"give one limit for each region, as in {Usage(data)}.");
    }
}

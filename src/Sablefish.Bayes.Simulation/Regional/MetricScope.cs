using Sablefish.Bayes.Simulation.Performance;

namespace Sablefish.Bayes.Simulation.Regional;

/// <summary>Some areas that are judged together: the whole range, a region or a stock.</summary>
/// <param name="Name">As in <c>statistics.csv</c>.</param>
/// <param name="Areas">Its areas.</param>
/// <param name="Regions">The regions that it is made of, whose catches it has. A stock has none.</param>
internal sealed record MetricScope(string Name, int[] Areas, int[] Regions)
{
    public const string Unfished = "S0_t",
        Depletion = "depletion",
        Numbers = "numbers_thousands",
        MeanLength = "mean_length_cm";

    public bool IsStock => Regions.Length == 0;

    /// <summary>The stocks, the regions if there are several, and the whole range. A stock that shares a region's name is marked.</summary>
    public static MetricScope[] AllOf(ProcedureData history)
    {
        Geography range = history.Areas!.Geography;
        int[] Where(Func<KnownArea, bool> holds) =>
            [.. range.Areas.Index().Where(area => holds(area.Item)).Select(area => area.Index)];
        MetricScope[] managed =
        [
            .. history.Regions.Count > 1
                ? history.Regions.Select(
                    (name, m) => new MetricScope(name, Where(area => area.Region == m), [m])
                )
                : [],
            new(
                ProcedureScores.AllRegions,
                Where(_ => true),
                [.. Enumerable.Range(0, history.Regions.Count)]
            ),
        ];
        return
        [
            .. range.Stocks.Select(
                (name, k) =>
                    new MetricScope(
                        managed.Any(scope => scope.Name == name) ? $"stock_{name}" : name,
                        Where(area => area.Stock == k),
                        []
                    )
            ),
            .. managed,
        ];
    }

    /// <summary>The name of one of a scope's series or constants. Those of the whole range have no prefix.</summary>
    public static string Series(string scope, string name) =>
        scope == ProcedureScores.AllRegions ? name : $"{scope}_{name}";

    public string Series(string name) => Series(Name, name);

    public double Sum(ReadOnlySpan<double> byArea)
    {
        double sum = 0;
        foreach (int area in Areas)
            sum += byArea[area];
        return sum;
    }
}

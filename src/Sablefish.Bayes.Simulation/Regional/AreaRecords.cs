namespace Sablefish.Bayes.Simulation.Regional;

/// <summary>The data that only a model with areas gives a procedure, by year as in <see cref="ProcedureData"/>.</summary>
/// <param name="Geography">The areas and fleets.</param>
/// <param name="Catches">Dead tonnes, by fishery and then by year.</param>
/// <param name="IndexSds">The whole sd of each index value's logarithm, by index and then by year.</param>
internal sealed record AreaRecords(Geography Geography, double[][] Catches, double[][] IndexSds)
{
    /// <summary>A region's limit is shared by its fisheries' catches in this many last real years. Null leaves it to the simulation.</summary>
    public int? SharingYears { get; set; }

    public AreaRecords WithRoom(int realYears, int futureYears)
    {
        double[] Extended(double[] series) => [.. series[..realYears], .. new double[futureYears]];
        return new(Geography, Array.ConvertAll(Catches, Extended), Array.ConvertAll(IndexSds, Extended));
    }

    /// <summary>The places of the indices that have a value in the last real year.</summary>
    public static int[] RunningIndices(ProcedureData data) =>
        [
            .. Enumerable
                .Range(0, data.IndexNames.Count)
                .Where(g => double.IsFinite(data.Index(data.IndexNames[g])[data.RealYears - 1])),
        ];

    /// <summary>The latest values of an index, newest first, with their years counted from the first of the data.</summary>
    public static (int Year, double Value)[] Latest(ProcedureData data, int index, int count)
    {
        ReadOnlySpan<double> series = data.Index(data.IndexNames[index]);
        List<(int, double)> found = [];
        for (int t = series.Length - 1; t >= 0 && found.Count < count; t--)
            if (double.IsFinite(series[t]))
                found.Add((t, series[t]));
        return [.. found];
    }

    /// <summary>
    /// Each fishery's share of its region's catch over some last real years. A region that caught nothing in them looks further
    /// back, and one that never did shares equally.
    /// </summary>
    public double[] Shares(int realYears, int years)
    {
        double[] shares = new double[Catches.Length];
        foreach (
            IGrouping<int, int> region in Enumerable
                .Range(0, shares.Length)
                .GroupBy(f => Geography.Fisheries[f].Region)
        )
        {
            double total = 0;
            for (int t = realYears - 1; t >= 0 && (t >= realYears - years || total == 0); t--)
                foreach (int f in region)
                    (shares[f], total) = (shares[f] + Catches[f][t], total + Catches[f][t]);
            foreach (int f in region)
                shares[f] = total > 0 ? shares[f] / total : 1.0 / region.Count();
        }
        return shares;
    }
}

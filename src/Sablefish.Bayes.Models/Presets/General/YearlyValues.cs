namespace Sablefish.Bayes.Models.General;

/// <summary>Reads the tables of the data that have one value for each year.</summary>
internal static class YearlyValues
{
    /// <summary>Empty if the data lack it.</summary>
    public static Dictionary<int, double> ByYear(this GeneralData data, string table, string? fleet = null) =>
        data
            .Schedules.Where(each => each.Table == table && each.Fleet == fleet)
            .SelectMany(each => each.Periods)
            .ToDictionary(period => period.From, period => period.Row[0]);
}

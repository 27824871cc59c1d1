using System.Globalization;

namespace Sablefish.Bayes.Simulation.Tests;

/// <summary>The closed loop's check values in the reference folder. They are in kt, which the production model does not mind.</summary>
internal static class Golden
{
    public static List<Dictionary<string, string>> Rows(string file)
    {
        string[][] lines =
        [
            .. File.ReadLines(Places.Reference($"golden/closed-loop/{file}")).Select(line => line.Split(',')),
        ];
        return [.. lines.Skip(1).Select(cells => lines[0].Zip(cells).ToDictionary())];
    }

    public static double Number(this Dictionary<string, string> row, string column) =>
        row[column] == "" ? double.NaN : double.Parse(row[column], CultureInfo.InvariantCulture);

    public static ProcedureData ProductionData(int lastYear)
    {
        var rows = Rows("production_data.csv").Where(row => row.Number("year") <= lastYear).ToList();
        (string, double[]) Column(string name) => (name, [.. rows.Select(row => row.Number(name))]);
        return new(1965, [Column("landings_kt")], [Column("trap"), Column("std"), Column("strs")]);
    }

    public static void AssertClose(double expected, double actual, double relative) =>
        Assert.Equal(expected, actual, relative * Math.Abs(expected));
}

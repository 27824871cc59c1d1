using System.Globalization;
using Sablefish.Bayes.Sampling;

namespace Sablefish.Bayes.Tests.Diagnosing;

/// <summary>Writes files of invented draws, as other programs lay them out.</summary>
internal sealed class DrawFiles : IDisposable
{
    public const int Length = 1000,
        Rows = 4 * Length;

    private readonly ScratchFolder scratch = new();

    public string this[string name] => scratch[name];

    public static string Listed(string name) => Places.Repository($"tests/faults/diagnose/{name}");

    public static Task<Outcome> Diagnose(params string[] arguments) =>
        Shell.Sablefish(["diagnose", .. arguments, "--format", "csv"]);

    /// <summary>Independent standard normals, which are the same for one name.</summary>
    public static double[] Noise(string name)
    {
        double[] values = new double[Rows];
        new RandomStream(1, "diagnose", name).FillNormal(values);
        return values;
    }

    public static (string, Func<int, object>) Normal(string name)
    {
        double[] values = Noise(name);
        return (name, row => values[row]);
    }

    /// <summary>Four chains, with a variable <c>a</c> that has mixed.</summary>
    public string Chains(params (string Name, Func<int, object> Value)[] columns) =>
        Csv("draws.csv", Rows, "", [("chain", row => row / Length), Normal("a"), .. columns]);

    public string Csv(
        string name,
        int rows,
        string comments,
        params (string Name, Func<int, object> Value)[] columns
    )
    {
        string Line(int row) =>
            string.Join(
                ',',
                columns.Select(column => Convert.ToString(column.Value(row), CultureInfo.InvariantCulture))
            );
        string header = string.Join(',', columns.Select(column => $"\"{column.Name}\""));
        File.WriteAllLines(this[name], [comments + header, .. Enumerable.Range(0, rows).Select(Line)]);
        return this[name];
    }

    public string Psv(int rows, params Func<int, double>[] parameters)
    {
        using var writer = new BinaryWriter(File.Create(this["model.psv"]));
        writer.Write(parameters.Length);
        for (int row = 0; row < rows; row++)
            foreach (Func<int, double> parameter in parameters)
                writer.Write(parameter(row));
        return this["model.psv"];
    }

    public void Dispose() => scratch.Dispose();
}

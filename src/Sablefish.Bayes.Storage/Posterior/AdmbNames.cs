using System.Globalization;
using System.Text.RegularExpressions;
using MathNet.Numerics.Statistics;

namespace Sablefish.Bayes.Storage.Posterior;

/// <summary>
/// Names the columns of a <c>.psv</c> from the <c>.std</c> beside it. That lists the parameters, then derived quantities, and
/// does not say where the first end. So its estimates are held against the draws.
/// </summary>
internal static partial class AdmbNames
{
    // In standard deviations. A variance's posterior can lie several from its mode, but few parameters do, and none so far.
    private const double Far = 5,
        Absurd = 20,
        ShareThatMayBeFar = 0.25;

    /// <summary>Null if there is no such file, or it is empty.</summary>
    public static string[]? Find(string psv, double[][] columns)
    {
        string path = Path.ChangeExtension(psv, ".std");
        Estimate[] rows = File.Exists(path) ? [.. Read(path)] : [];
        if (rows.Length == 0)
            return null;
        if (Mismatch(rows, columns, Path.ChangeExtension(psv, ".par")) is { } cause)
            throw new InputException(
                path,
                null,
                $"this is not of the same parameters as {psv}: {cause}. Put the .std of that fit beside it, or move this one away."
            );

        string[] listed = [.. rows.Take(columns.Length).Select(row => row.Name)];
        Dictionary<string, int> sizes = listed.CountBy(name => name).ToDictionary(),
            seen = [];
        // A vector's name is repeated for each element.
        string Numbered(string name)
        {
            seen[name] = seen.GetValueOrDefault(name) + 1;
            return sizes[name] == 1 ? name : $"{name}[{seen[name]}]";
        }

        return [.. listed.Select(Numbered)];
    }

    private static string? Mismatch(Estimate[] rows, double[][] columns, string par)
    {
        int count = columns.Length;
        if (rows.Length < count)
            return $"it lists {rows.Length}, and the draws have {count}";
        if (rows.Length > count && rows[count].Name == rows[count - 1].Name)
            return $"the draws' {count} parameters would end in the middle of {rows[count].Name}";
        // Random effects are drawn but not counted there, so only a greater count is a sign.
        if (CountIn(par) is { } estimated && estimated > count)
            return $"{par} counts {estimated} parameters, and the draws have {count}";

        double[] distances = [.. columns.Zip(rows, Distance)];
        double furthest = distances.Max();
        if (!(furthest > Absurd || distances.Count(distance => distance > Far) > ShareThatMayBeFar * count))
            return null;
        int worst = Array.IndexOf(distances, furthest);
        return $"it estimates {rows[worst].Name} at {Spelling.Number(rows[worst].Value)}, "
            + $"and the draws in its place average {Spelling.Number(columns[worst].Mean())}";
    }

    private static double Distance(double[] draws, Estimate estimate)
    {
        double rounding = 1e-4 * Math.Abs(estimate.Value);
        double spread = Math.Max(draws.StandardDeviation(), estimate.Sd) + rounding;
        return Math.Abs(draws.Mean() - estimate.Value) / spread;
    }

    private static int? CountIn(string par) =>
        File.Exists(par)
        && ParameterCount().Match(InputStream.Lines(par).FirstOrDefault("")) is { Success: true } match
            ? int.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture)
            : null;

    private static IEnumerable<Estimate> Read(string path) =>
        from line in InputStream.Lines(path).Skip(1)
        let cells = line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)
        where cells.Length >= 4
        select new Estimate(
            cells[1],
            TextColumn.Number(cells[2]) ?? double.NaN,
            TextColumn.Number(cells[3]) ?? double.NaN
        );

    [GeneratedRegex("Number of parameters = ([0-9]{1,9})")]
    private static partial Regex ParameterCount();

    private sealed record Estimate(string Name, double Value, double Sd);
}

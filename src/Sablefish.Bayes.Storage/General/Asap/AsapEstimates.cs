using System.Globalization;
using System.Text.RegularExpressions;
using Sablefish.Bayes.Storage.Importers;

namespace Sablefish.Bayes.Storage.General.Asap;

/// <summary>What ASAP estimated: its .par file, which has every parameter in the order of its declaration.</summary>
internal sealed partial class AsapEstimates
{
    private readonly Dictionary<AsapCurve, double[]> curves = [];
    private readonly Dictionary<AsapSource, double[]> walks = [];

    public AsapEstimates(AsapFile model, InputFile input)
    {
        AdmbNumbers numbers = new(input);
        void ReadCurves(IEnumerable<AsapCurve> all)
        {
            foreach (AsapCurve curve in all)
                curves[curve] = numbers.Numbers("a selectivity parameter", curve.Values.Count);
        }

        void ReadWalks(AsapSource[] sources, Func<AsapSource, int> length)
        {
            foreach (
                (AsapSource source, double first) in sources.Zip(
                    numbers.Numbers("a first F or q", sources.Length)
                )
            )
                walks[source] =
                [
                    first,
                    .. numbers.Numbers("a deviation of F or q", Math.Max(0, length(source) - 1)),
                ];
        }

        ReadCurves(model.Blocks);
        ReadWalks(model.Fleets, _ => model.Years);
        RecruitDeviations = numbers.Numbers("a recruitment deviation", model.Years);
        NumberDeviations = numbers.Numbers("a deviation of the first year's numbers", model.Ages - 1);
        ReadWalks([.. model.Indices], index => index.Observed.Count());
        ReadCurves(model.Indices.Select(index => index.Curve));
        Size = Math.Exp(numbers.Number("the unexploited stock", -1, 200));
        Steepness = numbers.Number("steepness", 0.2, 1);
        numbers.End();

        Match heading = ObjectiveHeading().Match(input.Text());
        if (double.TryParse(heading.Groups[1].Value, CultureInfo.InvariantCulture, out double objective))
            Objective = objective;
    }

    /// <summary>To six digits.</summary>
    public double? Objective { get; }

    public double[] RecruitDeviations { get; }

    /// <summary>From the second age.</summary>
    public double[] NumberDeviations { get; }

    public double Size { get; }

    public double Steepness { get; }

    /// <summary>In tonnes, by year, from ASAP's report. Empty if that has no such table.</summary>
    public static Dictionary<int, double> SpawningBiomass(InputFile report)
    {
        IEnumerable<string> rows = report
            .Text()
            .Split('\n')
            .SkipWhile(line => !line.StartsWith("Spawning Stock, Obs Recruits", StringComparison.Ordinal))
            .Skip(2);
        Dictionary<int, double> tonnes = [];
        foreach (string row in rows)
        {
            if (
                row.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)
                    is not [string first, string second, ..]
                || !int.TryParse(first, CultureInfo.InvariantCulture, out int year)
                || !double.TryParse(second, CultureInfo.InvariantCulture, out double biomass)
            )
                break;
            tonnes[year] = biomass;
        }
        return tonnes;
    }

    public double[] Of(AsapCurve curve) => curves[curve];

    /// <summary>The logarithm of the first F or q, and then each step.</summary>
    public double[] Of(AsapSource source) => walks[source];

    [GeneratedRegex(@"Objective function value =\s*(\S+)")]
    private static partial Regex ObjectiveHeading();
}

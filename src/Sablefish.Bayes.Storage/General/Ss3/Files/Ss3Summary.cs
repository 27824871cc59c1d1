using System.Globalization;
using System.Text.RegularExpressions;

namespace Sablefish.Bayes.Storage.General.Ss3;

/// <summary>The summary of results that Stock Synthesis writes. It serves only as a check, so a line that is not understood is passed over.</summary>
internal sealed partial class Ss3Summary
{
    public const string FileName = "ss_summary.sso";

    public Ss3Summary(InputFile file)
    {
        string text = file.Text();
        if (Version().Match(text) is { Success: true } version)
            Release = int.Parse(version.Groups[1].Value, CultureInfo.InvariantCulture);
        foreach (Match line in Biomass().Matches(text))
        {
            if (
                double.TryParse(line.Groups[2].Value, CultureInfo.InvariantCulture, out double value)
                && value is > 0 and < Limits.Value
            )
                SpawningBiomass[int.Parse(line.Groups[1].Value, CultureInfo.InvariantCulture)] = value;
        }
    }

    /// <summary>The 14 of 3.30.14. Null if it is not given.</summary>
    public int? Release { get; }

    /// <summary>In tonnes, by year.</summary>
    public Dictionary<int, double> SpawningBiomass { get; } = [];

    [GeneratedRegex(@"#V3\.30\.([0-9]{1,3})")]
    private static partial Regex Version();

    [GeneratedRegex(@"^[ \t]*SSB_([0-9]{4})[^\S\n]+(\S+)", RegexOptions.Multiline)]
    private static partial Regex Biomass();
}
